import path from 'node:path'
import { readText } from '../code/read.ts'
import { createDebugger } from '../log/debug.ts'
import { codedError } from '../log/errors.ts'
import { normalizePath, requireDependency, tryStat } from '../paths/index.ts'
import { toArray } from './merge.ts'
import type { UserConfig } from './types.ts'

/** The files that may hold variables, from the weakest to the strongest. */
export function getEnvFilesForMode(mode: string, envDir: string | false): string[] {
  if (envDir === false) return []
  return ['.env', '.env.local', `.env.${mode}`, `.env.${mode}.local`].map((name) =>
    normalizePath(path.join(envDir, name)),
  )
}

function readVariables(files: string[]): Record<string, string> {
  // Secret managers hand over a `.env` as a named pipe.
  const present = files.filter((file) => {
    const stats = tryStat(file)
    return stats?.isFile() || stats?.isFIFO()
  })
  createDebugger('vite:env')?.('env files: %O', present)
  if (present.length === 0) return {}
  const { parse } = requireDependency<typeof import('dotenv')>('dotenv')
  return Object.assign({}, ...present.map((file) => parse(readText(file))))
}

/** The library knows only the variables before the one that it expands, and a stronger file's new ones come last. */
function inOrderOfUse(variables: Record<string, string>): Record<string, string> {
  const ordered: Record<string, string> = {}
  const waiting = new Set(Object.keys(variables))
  const place = (name: string) => {
    if (!waiting.delete(name)) return
    for (const [, used] of variables[name].matchAll(/\$\{?(\w+)/g)) place(used)
    ordered[name] = variables[name]
  }
  for (const name of waiting) place(name)
  return ordered
}

/** Fills in each `$NAME`. It also gives a variable the process's value, if it has one. */
function expandReferences(variables: Record<string, string>): void {
  if (!Object.values(variables).some((value) => value.includes('$'))) return
  const { expand } = requireDependency<typeof import('dotenv-expand')>('dotenv-expand')
  const processEnv = { ...process.env } as Record<string, string>
  Object.assign(variables, expand({ parsed: inOrderOfUse(variables), processEnv }).parsed)
}

/** The variables whose names have one of the prefixes. The process's own win over those of the `.env` files. */
export function loadEnv(
  mode: string,
  envDir: string | false,
  prefixes: string | string[] = 'VITE_',
): Record<string, string> {
  if (mode === 'local') {
    const reason = 'because it conflicts with the .local postfix for .env files'
    throw codedError('INVALID_OPTION', `"local" cannot be used as a mode name ${reason}.`)
  }
  const variables = readVariables(getEnvFilesForMode(mode, envDir))
  // These three steer the tool itself.
  if (variables.NODE_ENV) process.env.VITE_USER_NODE_ENV ??= variables.NODE_ENV
  for (const name of ['BROWSER', 'BROWSER_ARGS']) if (variables[name]) process.env[name] ??= variables[name]
  expandReferences(variables)

  const wanted = toArray(prefixes)
  const all = Object.entries({ ...variables, ...process.env }) as [string, string][]
  return Object.fromEntries(all.filter(([name]) => wanted.some((prefix) => name.startsWith(prefix))))
}

export function resolveEnvPrefix({ envPrefix = 'VITE_' }: UserConfig): string[] {
  const prefixes = toArray(envPrefix)
  if (prefixes.includes('')) {
    const danger = 'which could lead to unexpected exposure of sensitive information'
    throw codedError('INVALID_OPTION', `envPrefix option contains value '', ${danger}. Give a prefix such as "VITE_".`)
  }
  return prefixes
}
