import fs from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { parseJson, readText } from '../code/read.ts'
import { codedError } from '../log/errors.ts'
import { normalizePath } from './normalize.ts'

export interface PackageManifest {
  name?: string
  version?: string
  type?: string
  main?: string
  dependencies?: Record<string, string>
  [field: string]: unknown
}

export interface PackageData {
  dir: string
  data: PackageManifest
}

/** The nearest package of each folder that was asked about. */
export type PackageCache = Map<string, PackageData>

/** Gives nothing where the path cannot be read, for whatever reason. */
export function tryStat(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false })
  } catch {
    return undefined
  }
}

export function isFile(file: string): boolean {
  return tryStat(file)?.isFile() ?? false
}

/** The folder, then each one above it. */
export function* ancestors(folder: string): Generator<string> {
  for (let last; folder !== last; last = folder, folder = path.dirname(folder)) yield folder
}

export function readJson<Value>(file: string): Value {
  const code = path.basename(file) === 'package.json' ? 'INVALID_PACKAGE_JSON' : 'JSON_PARSE_ERROR'
  return parseJson(file, readText(file), code)
}

export function findNearestPackage(folder: string, cache?: PackageCache): PackageData | undefined {
  for (const dir of ancestors(folder)) {
    let found = cache?.get(dir)
    const file = path.join(dir, 'package.json')
    if (!found && isFile(file)) found = { dir: normalizePath(dir), data: readJson(file) }
    if (!found) continue
    cache?.set(dir, found).set(folder, found)
    return found
  }
  return undefined
}

function declaresField(file: string, field: string): boolean {
  try {
    return isFile(file) && Boolean(readJson<Record<string, unknown>>(file)[field])
  } catch {
    // A broken manifest further up is not this project's concern.
    return false
  }
}

function isWorkspaceRoot(folder: string): boolean {
  return (
    ['pnpm-workspace.yaml', 'lerna.json'].some((name) => isFile(path.join(folder, name))) ||
    declaresField(path.join(folder, 'package.json'), 'workspaces') ||
    ['deno.json', 'deno.jsonc'].some((name) => declaresField(path.join(folder, name), 'workspace'))
  )
}

/** The root of the monorepo around `current`; failing that `fallback`, the nearest package, or `current`. */
export function searchForWorkspaceRoot(current: string, fallback?: string): string {
  const folders = [...ancestors(current)]
  const hasManifest = (folder: string) => isFile(path.join(folder, 'package.json'))
  return folders.find(isWorkspaceRoot) ?? fallback ?? folders.find(hasManifest) ?? current
}

/** Finds an optional peer in the project, or else beside this package. */
export function resolveFromProject(name: string, root: string): string | undefined {
  // From inside node_modules, Node does not read the project's package.json, which it could not decode if it is UTF-16.
  for (const from of [path.join(root, 'node_modules/index.js'), import.meta.url]) {
    try {
      return createRequire(from).resolve(name)
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error
    }
  }
  return undefined
}

function locatePeer(name: string, root: string, purpose?: string): string {
  const file = resolveFromProject(name, root)
  if (file) return file
  const reason = purpose ? ` It is needed for ${purpose}.` : ''
  throw codedError('MISSING_PEER', `"${name}" not found.${reason} Install it with \`npm install -D ${name}\`.`)
}

/** Loads an optional peer, or says how to install it. */
export function requireFromProject<Module>(name: string, root: string, purpose?: string): Module {
  return requireDependency(locatePeer(name, root, purpose))
}

export async function importFromProject<Module>(name: string, root: string, purpose?: string): Promise<Module> {
  return import(pathToFileURL(locatePeer(name, root, purpose)).href)
}

/** Loads one of this package's own dependencies at the moment of need, without an `await`. */
export function requireDependency<Module>(name: string): Module {
  return createRequire(import.meta.url)(name)
}

/** An entry's path may start at the root or at the working directory. Anything else may be a virtual module. */
export function locateEntry(entry: string, root: string): string {
  return !fs.existsSync(path.resolve(root, entry)) && fs.existsSync(entry) ? path.resolve(entry) : entry
}
