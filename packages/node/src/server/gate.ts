// Every read that a client causes is judged here, on the canonical path of the file that will be opened.
import fs from 'node:fs'
import path from 'node:path'
import type picomatch from 'picomatch'
import type { ResolvedConfig } from '../config/types.ts'
import { type CodedError, codedError } from '../log/errors.ts'
import { CLIENT_DIR, fsPathFromUrl, isInside, isWindows, normalizePath } from '../paths/index.ts'
import { isInNodeModules, requireDependency, resolvePath, tryStat } from '../paths/index.ts'
import { NOT_LOADED_CODE } from './errors.ts'
import type { ViteDevServer } from './types.ts'

declare const granted: unique symbol

/** Leave to read one file. Only this module makes one, and the functions that send files take nothing else. */
export interface Permit {
  readonly [granted]: true
  /** The canonical path, which is the one to open. */
  readonly file: string
  /** The path as it was asked for, whose extension tells the media type. */
  readonly name: string
  readonly stats: fs.Stats
}

export type Verdict = Permit | 'denied' | 'absent'

export const DENIED_CODE = 'ERR_DENIED_ID'

/** Judges a file by `server.fs`. */
export function admit(config: ResolvedConfig, name: string): Verdict {
  const found = locate(name)
  if (!found) return 'absent'
  if (!config.server.fs.strict) return found
  if (isWithheld(config, found)) return 'denied'
  return isAllowed(config, found.file) || config.safeModulePaths.has(found.name) ? found : 'denied'
}

/** Admits anything that a URL path names below a folder that is published whole: `public`, or a build's output. */
export function admitPublished(folder: string, urlPath: string): Permit | undefined {
  const name = resolvePath(folder, `.${urlPath}`)
  return isInside(normalizePath(folder), name) && !urlPath.endsWith('/') ? locate(name) : undefined
}

/**
 * Throws if a module id could lead a `load` hook to a file that may not be served. Hooks differ in where they take
 * the query to start, so every reading of the id is judged.
 *
 * Plugins serve their own files under names such as `virtual:tool/client.js`, from wherever they are installed. For
 * such a URL the refusal is returned instead, and stands unless a plugin supplies the code.
 */
export function checkModuleId(config: ResolvedConfig, id: string, url = id): CodedError | undefined {
  if (!config.server.fs.strict) return
  // The resolver gave this very path for an import in served code, so it needs no second look at the disk.
  if (config.safeModulePaths.has(id) && !isDenied(config, id)) return
  const spelled = id.replace(/^\0/, '')
  let refusal: CodedError | undefined
  for (const { index } of spelled.matchAll(/[?#]|$/g)) {
    const name = spelled.slice(0, index)
    if (admit(config, name) !== 'denied') continue
    // Only a query leads to this file, so the URL is no module, and may still be a page of the app.
    if (name.includes('?')) throw codedError(NOT_LOADED_CODE, `Failed to load url ${id}. Does the file exist?`, { id })
    const advice = 'Add its folder to `server.fs.allow`, or take it out of `server.fs.deny`, to serve it.'
    refusal = codedError(DENIED_CODE, `The request id "${id}" is outside of Vite serving allow list. ${advice}`, { id })
    if (!isOwnedByPlugin(config, name, url)) throw refusal
  }
  return refusal
}

/** Whether the file is part of a package, and the URL a name that neither spells its path nor climbs to it. */
function isOwnedByPlugin(config: ResolvedConfig, name: string, url: string): boolean {
  const found = config.server.fs.strict !== 'extended' && locate(name)
  if (!found || isWithheld(config, found)) return false
  return isInNodeModules(found.file) && !/\.\.|%|node_modules/i.test(url)
}

/** Admits a file of the package in `folder` for the sake of a served module of that package, such as its map. */
export function admitFromPackage(config: ResolvedConfig, folder: string, name: string): Permit | undefined {
  const found = locate(name)
  if (!found || !fs.existsSync(folder) || !isInside(normalizePath(fs.realpathSync.native(folder)), found.file)) return
  return config.server.fs.strict && isWithheld(config, found) ? undefined : found
}

/** Whether `server.fs` lets clients read the file, which need not exist. */
export function isFileLoadingAllowed(config: ResolvedConfig, filePath: string): boolean {
  if (!config.server.fs.strict) return true
  const name = resolvePath(filePath)
  const verdict = admit(config, name)
  return verdict === 'absent' ? !isDenied(config, name) && isAllowed(config, name) : verdict !== 'denied'
}

/** @deprecated Use `isFileLoadingAllowed`, which takes a path. */
export function isFileServingAllowed(config: ResolvedConfig, url: string): boolean
export function isFileServingAllowed(url: string, server: ViteDevServer): boolean
export function isFileServingAllowed(first: ResolvedConfig | string, second: string | ViteDevServer): boolean {
  return typeof first === 'string'
    ? isFileLoadingAllowed((second as ViteDevServer).config, fsPathFromUrl(first))
    : isFileLoadingAllowed(first, fsPathFromUrl(second as string))
}

function locate(spelled: string): Permit | undefined {
  const name = resolvePath(spelled)
  // A colon after the drive names an NTFS stream of a file, under a name that no rule would match.
  if (isWindows && name.includes(':', 2)) return undefined
  const stats = tryStat(name)
  if (!stats?.isFile()) return undefined
  try {
    return { file: normalizePath(fs.realpathSync.native(name)), name, stats } as Permit
  } catch {
    return undefined
  }
}

function isAllowed(config: ResolvedConfig, file: string): boolean {
  if (config.safeModulePaths.has(file) || isInside(CLIENT_DIR, file)) return true
  // Plugins add to the list late, and what they add may be relative or lead through a link.
  return config.server.fs.allow.some((entry) => {
    const allowed = canonicalEntry(config, entry)
    return allowed === file || isInside(allowed, file)
  })
}

const canonicalEntries = new WeakMap<ResolvedConfig, Map<string, string>>()

function canonicalEntry(config: ResolvedConfig, entry: string): string {
  const known = canonicalEntries.get(config) ?? new Map<string, string>()
  canonicalEntries.set(config, known)
  if (!known.has(entry)) {
    const absolute = path.resolve(config.root, entry)
    if (!fs.existsSync(absolute)) return normalizePath(absolute)
    known.set(entry, normalizePath(fs.realpathSync.native(absolute)))
  }
  return known.get(entry)!
}

const isWithheld = (config: ResolvedConfig, { name, file }: Permit) => isDenied(config, name) || isDenied(config, file)

const denyTests = new WeakMap<string[], { length: number; test: (file: string) => boolean }>()

function isDenied(config: ResolvedConfig, file: string): boolean {
  const { deny } = config.server.fs
  let compiled = denyTests.get(deny)
  if (compiled?.length !== deny.length) {
    // A pattern with no slash names a file in any folder, and is quicker to test against the name alone.
    const matcher = (globs: string[]) => {
      const compile = requireDependency<typeof picomatch>('picomatch').makeRe
      const sources = globs.map((glob) => compile(glob, { dot: true }).source)
      return new RegExp(sources.join('|') || '(?!)', 'is')
    }
    const byName = matcher(deny.filter((glob) => !glob.includes('/')))
    const byPath = matcher(deny.filter((glob) => glob.includes('/')))
    const test = (each: string) => byName.test(each.slice(each.lastIndexOf('/') + 1)) || byPath.test(each)
    denyTests.set(deny, (compiled = { length: deny.length, test }))
  }
  return compiled.test(file)
}
