import path from 'node:path'

export const isWindows = process.platform === 'win32'

export function slash(file: string): string {
  return file.replaceAll('\\', '/')
}

/** Gives a path the form that module ids have: forward slashes, and no `.` or `..` segments. */
export function normalizePath(file: string): string {
  return normalizeFor(isWindows, file)
}

/** A backslash is a legal letter of a file's name everywhere but on Windows. */
export function normalizeFor(windows: boolean, file: string): string {
  if (!windows) return path.posix.normalize(file)
  // `\\?\` lifts the limit on a path's length, and is no part of its name.
  const forward = slash(file).replace(/^\/\/\?\/(UNC\/)?/, (_, share) => (share ? '//' : ''))
  const isShare = /^\/\/[^/]/.test(forward)
  return (isShare ? '/' : '') + path.posix.normalize(forward)
}

/** `path.resolve`, in the form of a module id. */
export function resolvePath(...segments: string[]): string {
  return normalizePath(path.resolve(...segments))
}

/** `path.relative`, with forward slashes. */
export function relativePath(from: string, to: string): string {
  const relative = path.relative(from, to)
  return isWindows ? slash(relative) : relative
}

export function withTrailingSlash(folder: string): string {
  return folder.endsWith('/') ? folder : `${folder}/`
}

export function hasDriveLetter(file: string): boolean {
  return /^[a-z]:[/\\]/i.test(file)
}

/** Whether `file` lies below `folder`, by whole components. Both are normalized absolute paths. */
export function isInside(folder: string, file: string, ignoreCase = isWindows): boolean {
  const prefix = withTrailingSlash(folder)
  return ignoreCase ? file.toLowerCase().startsWith(prefix.toLowerCase()) : file.startsWith(prefix)
}

export function isInNodeModules(file: string): boolean {
  return file.includes('node_modules')
}

/** A path for messages: relative where the file is below the root. */
export function shortPath(file: string, root: string): string {
  return isInside(root, file) ? file.slice(withTrailingSlash(root).length) : file
}
