import path from 'node:path'
import { codedError } from '../log/errors.ts'
import type { InputOption } from '../plugin/types.ts'
import { type AliasOptions, normalizeAlias } from '../resolve/options.ts'
import { linkBundlerOptions } from './twins.ts'
import type { OpenRecord } from './types.ts'

export const SOCKET_FIELDS = ['protocol', 'host', 'port', 'clientPort', 'path', 'timeout', 'server'] as const

export function isObject(value: unknown): value is OpenRecord {
  return Object.prototype.toString.call(value) === '[object Object]'
}

export function toArray<Item>(value: Item | Item[]): Item[] {
  return Array.isArray(value) ? value : [value]
}

/** The first alias that matches wins, so those of `overrides` go first. */
export function mergeAlias(defaults?: AliasOptions, overrides?: AliasOptions): AliasOptions | undefined {
  if (!defaults || !overrides) return defaults || overrides
  if (isObject(defaults) && isObject(overrides)) return { ...defaults, ...overrides } as AliasOptions
  return [...normalizeAlias(overrides), ...normalizeAlias(defaults)]
}

function mergeInput(defaults: InputOption, overrides: InputOption): InputOption {
  const isNamed = (input: InputOption): input is Record<string, string> => isObject(input)
  if (!isNamed(defaults) && !isNamed(overrides)) return [defaults, overrides].flat()
  const named = (input: InputOption) =>
    isNamed(input) ? input : Object.fromEntries(toArray(input).map((file) => [path.parse(file).name, file]))
  return { ...named(defaults), ...named(overrides) }
}

type Merger = (defaults: never, overrides: never, place: string) => unknown

const concatenate = (defaults: unknown, overrides: unknown) => [...toArray(defaults), ...toArray(overrides)]

const everythingWins: Merger = (defaults, overrides, place) =>
  defaults === true || overrides === true ? true : mergeValues(defaults, overrides, place)

/** For live objects, which a copy cannot stand in for. */
const laterWins = (_defaults: unknown, overrides: unknown) => overrides

const callEach = (defaults: unknown, overrides: unknown) => () =>
  [defaults, overrides].flatMap((plugins) => (typeof plugins === 'function' ? plugins() : plugins))

/** Options with a rule of their own, by their place in a config or in an environment's options. */
const MERGERS = new Map<string, Merger>([
  ['alias', mergeAlias],
  ['resolve.alias', mergeAlias],
  ['assetsInclude', concatenate],
  ['input', mergeInput],
  ['resolve.external', everythingWins],
  ['resolve.noExternal', everythingWins],
  ['ssr.external', everythingWins],
  ['ssr.noExternal', everythingWins],
  ['server.allowedHosts', everythingWins],
  ['preview.allowedHosts', everythingWins],
  ['worker.plugins', callEach],
  ['server.hmr.server', laterWins],
  ['server.ws.server', laterWins],
  ['server.middlewareMode.server', laterWins],
])

function mergeValues(defaults: unknown, overrides: unknown, place: string): unknown {
  if (Array.isArray(defaults) || Array.isArray(overrides)) return concatenate(defaults, overrides)
  if (!isObject(defaults) || !isObject(overrides)) return overrides
  if (place === 'build' || place === 'worker') {
    const underOneName = ({ rollupOptions, ...rest }: OpenRecord) => ({
      ...rest,
      rolldownOptions: rest.rolldownOptions ?? rollupOptions,
    })
    return linkBundlerOptions(mergeObjects(underOneName(defaults), underOneName(overrides), `${place}.`))
  }
  if (place === 'server') return mergeServer(defaults, overrides)
  return mergeObjects(defaults, overrides, /^environments\.[^.]+$/.test(place) ? '' : `${place}.`)
}

/** `server.hmr` holds the older names of the fields of `server.ws`: the later setting wins, under either name. */
function mergeServer(defaults: OpenRecord, overrides: OpenRecord): OpenRecord {
  const merged = mergeObjects(defaults, overrides, 'server.')
  if (!isObject(merged.ws) || !isObject(merged.hmr)) return merged
  for (const field of SOCKET_FIELDS) {
    const value = overrides.ws?.[field] ?? overrides.hmr?.[field]
    if (value === undefined) continue
    for (const name of ['ws', 'hmr']) merged[name] = { ...merged[name], [field]: value }
  }
  return merged
}

function mergeObjects(defaults: OpenRecord, overrides: OpenRecord, prefix: string): OpenRecord {
  const merged = { ...defaults }
  for (const key in overrides) {
    const value = overrides[key]
    if (value == null || key === '__proto__') continue
    const merge = MERGERS.get(prefix + key) ?? mergeValues
    merged[key] = merged[key] == null ? value : merge(merged[key] as never, value as never, prefix + key)
  }
  return merged
}

type NoFunction<Config> = Config extends (...args: never[]) => unknown ? never : Config

/** Merges deeply and joins arrays, changing neither argument. Pass `isRoot: false` for a part of a config. */
export function mergeConfig<Defaults extends OpenRecord, Overrides extends OpenRecord>(
  defaults: NoFunction<Defaults>,
  overrides: NoFunction<Overrides>,
  isRoot = true,
): OpenRecord {
  if (typeof defaults === 'function' || typeof overrides === 'function') {
    throw codedError('INVALID_CONFIG', 'Cannot merge config in form of callback. Call it, and merge what it returns.')
  }
  return mergeObjects(defaults, overrides, isRoot ? '' : '.')
}
