export const isWindows: boolean = globalThis.process?.platform === 'win32'

const NEEDS_NODE_PREFIX = new Set(['node:sea', 'node:sqlite', 'node:test', 'node:test/reporters'])

/** One spelling for the ways in which a file or a built-in module can be named. */
export function normalizeModuleId(id: string): string {
  if (NEEDS_NODE_PREFIX.has(id)) return id
  const root = isWindows ? '' : '/'
  return id
    .replaceAll('\\', '/')
    .replace(/^(?:\/@fs\/|file:\/+)/, root)
    .replace(/^node:/, '')
    .replace(/^\/+/, '/')
}

export function withoutQuery(id: string): string {
  return id.replace(/\?.*$/s, '')
}

/** Turns the `/@id/` URL of a virtual module back into its id. */
export function unwrapId(url: string): string {
  return url.startsWith('/@id/') ? url.slice('/@id/'.length).replace('__x00__', '\0') : url
}

export function toFileUrl(path: string): string {
  const escaped = path.replace(/[%#?\\\t\n\r]/g, encodeURIComponent)
  return new URL(path.startsWith('//') ? `file:${escaped}` : `file:///${escaped.replace(/^\//, '')}`).href
}

export function directoryOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), 1))
}

/** Follows a relative path from the folder of `from`. Neither is taken for a URL, so `%` and `#` are plain letters. */
export function resolveRelative(from: string, relative: string): string {
  const segments = withoutQuery(from).split('/').slice(0, -1)
  for (const segment of relative.split('/')) {
    if (segment === '..' && segments.length > 1 && segments.at(-1) !== '..') segments.pop()
    else if (segment !== '.') segments.push(segment)
  }
  return segments.join('/')
}
