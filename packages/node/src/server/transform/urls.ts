// A module has an id, a URL in the graph, and the forms of that URL that a browser sees.
import path from 'node:path'
import { cleanUrl, fsUrl, injectQuery, isCSSRequest, isFile, isJSRequest } from '../../paths/index.ts'
import { joinUrlSegments, removeImportQuery, removeTimestampQuery, tryDecodeURI } from '../../paths/index.ts'
import { unwrapId, wrapId } from '../../paths/index.ts'

/** The graph's URL for a resolved id. */
export function urlOfId(id: string, root: string, mayBeUnwritten: boolean): string {
  const inRoot = id.startsWith(root) && id[root.length] === '/'
  if (inRoot && !id.includes('#', root.length)) return id.slice(root.length)
  const file = cleanUrl(id)
  if (!inRoot && !(path.isAbsolute(file) && (mayBeUnwritten || isFile(file)))) return id
  return (inRoot ? file.slice(root.length) : fsUrl(file)).replaceAll('#', '%23') + id.slice(file.length)
}

/** A URL without the parameters that only steer how it is served. */
export function plainUrl(url: string): string {
  return url.includes('?') ? removeImportQuery(removeTimestampQuery(url)) : url
}

/** Whether a request for the URL would get the file itself, and not a module that stands for it. */
export function needsImportQuery(url: string): boolean {
  return !/^[^?]*\.[jt]sx?$/.test(url) && !isJSRequest(url) && !isCSSRequest(url)
}

/** The URL that names a module in hot updates. */
export function hotPath(url: string): string {
  // Runners such as Nuxt's hand a virtual id back without decoding it.
  if (url[0] !== '/' && url[0] !== '.') return wrapId(url)
  return url.includes('%') ? url.replace(/^[^?]*/, (name) => name.replace(/%(?!23)/g, '%25')) : url
}

/** The URL by which a browser imports a version of a module. */
export function browserUrl(url: string, base: string, timestamp = 0): string {
  let served = hotPath(url)
  if (needsImportQuery(served)) served = injectQuery(served, 'import')
  if (timestamp > 0) served = injectQuery(served, `t=${timestamp}`)
  return base === '/' && served[0] === '/' ? served : joinUrlSegments(base, served)
}

/** The graph's URL for what a browser asks for, once the base is taken off. */
export function graphUrl(requested: string): string {
  return plainUrl(unwrapId(requested.includes('%') ? (tryDecodeURI(requested) ?? requested) : requested))
}

export function timestampOf(url: string): number {
  return url.includes('t=') ? Number(/[?&]t=(\d{13})(?:&|$)/.exec(url)?.[1] ?? 0) : 0
}
