import { globSync } from 'tinyglobby'
import type { ResolvedConfig } from '../config/types.ts'
import { resolvePath } from '../paths/index.ts'

export interface ContextRequest {
  /** Relative to the root. */
  folder: string
  recursive: boolean
  /** The regular expression that keys have to match. */
  source: string
  flags: string
  /** Each file gets a chunk of its own. */
  lazy: boolean
  promises: boolean
}

/** A module whose default export is webpack's context function, with `keys`, `resolve` and `id`. */
export function contextModule(request: ContextRequest, config: ResolvedConfig): string {
  const folder = resolvePath(config.root, request.folder)
  const pattern = new RegExp(request.source, request.flags)
  const imports: string[] = []
  const files = globSync(request.recursive ? '**/*' : '*', { cwd: folder, ignore: ['**/node_modules/**'] }).sort()
  const entries = files.flatMap((file, index) => {
    const keys = spellings(`./${file}`).filter((key) => pattern.test(key))
    if (keys.length === 0) return []
    const specifier = JSON.stringify(`${folder}/${file}`)
    // webpack gives the data of a JSON file and the URL of an asset, with no module around them.
    const member = file.endsWith('.json') || config.assetsInclude(file) ? '.default' : ''
    if (!request.lazy) imports.push(`import * as module${index} from ${specifier}\n`)
    const value = request.lazy
      ? `import(${specifier})${member && `.then((module) => module${member})`}`
      : `module${index}${member}`
    return keys.map((key) => `  ${JSON.stringify(key)}: () => ${value},\n`)
  })
  return `${imports.join('')}const loaders = {\n${entries.join('')}}
const context = (key) => ${request.promises ? 'Promise.resolve().then(() => load(key))' : 'load(key)'}
const load = (key) => loaders[context.resolve(key)]()
context.keys = () => Object.keys(loaders)
context.resolve = (key) => {
  if (Object.prototype.hasOwnProperty.call(loaders, key)) return key
  throw Object.assign(new Error("Cannot find module '" + key + "'"), { code: 'MODULE_NOT_FOUND' })
}
context.id = ${JSON.stringify(`./${request.folder.replaceAll('\\', '/')} /${request.source}/`)}
export default context
`
}

/** Every request that resolves to the file. */
function spellings(key: string): string[] {
  const bare = key.replace(/\.(?:[cm]?[jt]sx?|json)$/, '')
  const folder = bare.replace(/\/index$/, '')
  return bare === key ? [key] : [...(folder === bare ? [] : [folder, `${folder}/`]), bare, key]
}
