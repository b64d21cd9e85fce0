import fs from 'node:fs'
import { hasDriveLetter, normalizePath, withTrailingSlash } from './normalize.ts'

/** Starts the URL of a file outside the root. */
export const FS_PREFIX = '/@fs/'
/** Starts the URL of an id that is no path. */
export const VALID_ID_PREFIX = '/@id/'
/** Stands for the `\0` of a virtual id, which a URL cannot hold. */
const NULL_BYTE_PLACEHOLDER = '__x00__'
export const CLIENT_PUBLIC_PATH = '/@vite/client'
export const ENV_PUBLIC_PATH = '/@vite/env'

export const CSS_LANGS_RE = /\.(css|less|sass|scss|styl|stylus|pcss|postcss|sss)(?:$|\?)/
const SCRIPT_LANGS_RE = /\.(?:[jt]sx?|m[jt]s|vue|marko|svelte|astro|imba|mdx)(?:$|\?)/

/** The paths of projects, up to their last `#`. Spelling alone cannot tell such a sign from the start of a fragment. */
const hashedFolders = new Set<string>()

/** Makes a `#` in the path of a project part of the name of every file in it. */
export function registerProjectFolder(root: string): void {
  if (root.includes('#')) hashedFolders.add(root.slice(0, root.lastIndexOf('#') + 1))
}

/** Drops the query and the fragment. In an absolute path, a `#` that is part of a name on disk starts no fragment. */
export function cleanUrl(url: string): string {
  const end = url.search(/[?#]/)
  if (end < 0) return url
  const [file] = url.split('?', 1)
  return file.length === end ? file : file.slice(0, fragmentStart(file))
}

function fragmentStart(file: string): number {
  let from = 0
  for (const folder of hashedFolders) {
    // The path may follow a prefix, such as `/@fs`.
    const start = file.indexOf(folder)
    if (start >= 0 && start <= file.indexOf('#')) from = Math.max(from, start + folder.length)
  }
  for (let hash; (hash = file.indexOf('#', from)) >= 0;) {
    const nameEnd = `${file}/`.indexOf('/', hash)
    from = nameEnd
    while (from > hash && !isOnDisk(file.slice(0, from))) from = file.lastIndexOf('#', from - 1)
    if (from < nameEnd) return from
  }
  return file.length
}

/** Also those that have been deleted since, whose ids have to keep their meaning. */
const seenOnDisk = new Set<string>()

function isOnDisk(file: string): boolean {
  if (seenOnDisk.has(file)) return true
  // Windows would ask the network about `//host/a`.
  const exists = (/^\/[^/\\]/.test(file) || hasDriveLetter(file)) && fs.existsSync(file)
  if (exists) seenOnDisk.add(file)
  return exists
}

/** Splits `a.svg?x#y` into `a.svg` and `?x#y`. */
export function splitPostfix(url: string): { file: string; postfix: string } {
  const file = cleanUrl(url)
  return { file, postfix: url.slice(file.length) }
}

function splitQuery(url: string): { file: string; parameters: string[]; fragment: string } {
  const { file, postfix } = splitPostfix(url)
  const hash = postfix.indexOf('#')
  const query = hash < 0 ? postfix : postfix.slice(0, hash)
  return { file, parameters: query.length > 1 ? query.slice(1).split('&') : [], fragment: postfix.slice(query.length) }
}

function withoutParameters(url: string, unwanted: (parameter: string) => boolean): string {
  if (!url.includes('?')) return url
  const { file, parameters, fragment } = splitQuery(url)
  const kept = parameters.filter((parameter) => !unwanted(parameter))
  if (kept.length === parameters.length) return url
  return file + (kept.length > 0 ? `?${kept.join('&')}` : '') + fragment
}

/** Some plugins append a query of their own with a second `?`. */
const isNamed = (parameter: string, name: string) =>
  parameter.startsWith(name) && /^(?:$|[=?])/.test(parameter.slice(name.length))

/** Whether the query has the parameter, with a value or without. */
export function hasQuery(url: string, name: string): boolean {
  return url.includes(name) && splitQuery(url).parameters.some((parameter) => isNamed(parameter, name))
}

/** Puts `query` first, since plugins tell a module's language by how its id ends. */
export function injectQuery(url: string, query: string): string {
  const { file, parameters, fragment } = splitQuery(url)
  return `${file}?${[query, ...parameters].join('&')}${fragment}`
}

/** Removes a parameter, and leaves the spelling of the others alone. */
export function removeQuery(url: string, name: string): string {
  return withoutParameters(url, (parameter) => isNamed(parameter, name))
}

export function removeImportQuery(url: string): string {
  return withoutParameters(url, (parameter) => parameter === 'import' || parameter === 'import=')
}

/** Removes the `t` of a hot update, but not a `t` that belongs to the app. */
export function removeTimestampQuery(url: string): string {
  return withoutParameters(url, (parameter) => /^t=\d{13}$/.test(parameter))
}

export function isCSSRequest(request: string): boolean {
  return CSS_LANGS_RE.test(request)
}

/** Whether the URL names a script, or a language that compiles to one. A file with no extension counts. */
export function isJSRequest(url: string): boolean {
  const file = cleanUrl(url)
  return SCRIPT_LANGS_RE.test(file) || !/(?:[^/]\.[^./]*|\/)$/.test(file)
}

export function isImportRequest(url: string): boolean {
  return /[?&]import=?(?:&|$)/.test(url)
}

/** `https://host/a` or `//host/a`. */
export function isExternalUrl(url: string): boolean {
  return /^(?:[a-z]+:)?\/\//.test(url)
}

export function isDataUrl(url: string): boolean {
  return /^\s*data:/i.test(url)
}

/** Whether the specifier names a package. */
export function isBareImport(specifier: string): boolean {
  return /^[\w@]/.test(specifier) && !/^[a-z]:/i.test(specifier) && !specifier.includes('://')
}

/** Makes a URL of an id that is no path. */
export function wrapId(id: string): string {
  return id.startsWith(VALID_ID_PREFIX) ? id : VALID_ID_PREFIX + id.replace('\0', NULL_BYTE_PLACEHOLDER)
}

export function unwrapId(url: string): string {
  return url.startsWith(VALID_ID_PREFIX) ? url.slice(VALID_ID_PREFIX.length).replace(NULL_BYTE_PLACEHOLDER, '\0') : url
}

/** The `/@fs/` URL of a normalized absolute path. */
export function fsUrl(file: string): string {
  return FS_PREFIX + (file.startsWith('/') ? file.slice(1) : file)
}

/** The absolute path in an id, with `/@fs/` or without. */
export function fsPathFromId(id: string): string {
  const file = normalizePath(id.startsWith(FS_PREFIX) ? id.slice(FS_PREFIX.length) : id)
  return file.startsWith('/') || hasDriveLetter(file) ? file : `/${file}`
}

export function fsPathFromUrl(url: string): string {
  return fsPathFromId(cleanUrl(url))
}

/** Joins two parts of a URL with exactly one slash. */
export function joinUrlSegments(left: string, right: string): string {
  if (!left || !right) return left || right
  return withTrailingSlash(left) + (right.startsWith('/') ? right.slice(1) : right)
}

export function stripBase(url: string, base: string): string {
  if (url === base) return '/'
  const prefix = withTrailingSlash(base)
  return url.startsWith(prefix) ? url.slice(prefix.length - 1) : url
}

/** Percent-encodes the path of a URL, and leaves its query and fragment as they are. */
export function encodeURIPath(url: string): string {
  if (url.startsWith('data:')) return url
  const { file, postfix } = splitPostfix(url)
  return encodeURI(file) + postfix
}

/** Gives nothing for a malformed escape. */
export function tryDecodeURI(url: string): string | undefined {
  try {
    return decodeURI(url)
  } catch {
    return undefined
  }
}

/** An address as a sheet or a page writes it, as the name of a file and what follows it. A malformed escape stays. */
export function decodeAddress(address: string): { file: string; postfix: string } {
  const [written] = address.split(/[?#]/, 1)
  const postfix = address.slice(written.length)
  try {
    return { file: decodeURIComponent(written), postfix }
  } catch {
    return { file: written, postfix }
  }
}
