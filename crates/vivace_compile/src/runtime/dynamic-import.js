export default function importVariable(loaders, path, segments) {
  if (Object.prototype.hasOwnProperty.call(loaders, path)) return loaders[path]()
  const hint =
    path.split('/').length === segments ? '' : '. Note that variables only represent file names one level deep.'
  return Promise.reject(new Error(`Unknown variable dynamic import: ${path}${hint}`))
}
