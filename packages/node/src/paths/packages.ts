import path from 'node:path'
import { parseJson, readText } from '../code/read.ts'
import { ancestors, isFile } from './disk.ts'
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
