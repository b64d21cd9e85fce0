import path from 'node:path'
import {
  type Outcome,
  type ScriptJob,
  type ScriptSettings,
  dataOf,
  diagnosticsOf,
  scriptAddon,
} from '../addon/script.ts'
import type { ResolvedConfig } from '../config/types.ts'
import { type CodedError, codedError, errorFromDiagnostic } from '../log/errors.ts'
import { isInside, normalizePath, resolvePath } from '../paths/index.ts'
import type { ExistingRawSourceMap } from '../plugin/types.ts'
import { runBatched } from './batch.ts'
import { type RawSourceMap, combineSourceMaps, mapInto } from './source-maps.ts'
import type { OxcTransformOptions } from './transform-types.ts'
import { unsupportedTransformOptions } from './unsupported.ts'

export interface OxcTransformResult {
  code: string
  map?: RawSourceMap
  warnings: CodedError[]
  /** Always empty: errors are thrown. */
  errors: CodedError[]
  /** The module of each helper that the code imports. */
  helpersUsed: Record<string, string>
  tsconfigFilePaths: string[]
}

export interface FoundTsconfig {
  path: string
  compilerOptions: Record<string, unknown>
}

const MAX_REMEMBERED = 32
const remembered = new Map<string, ScriptSettings>()

/** Plugins call with the same options for every file, and the settings hold the tsconfig files already read. */
export function settingsFor(options: object): ScriptSettings {
  const json = JSON.stringify(options)
  let settings = remembered.get(json)
  if (settings) return settings
  try {
    settings = new (scriptAddon().ScriptSettings)(json)
  } catch (cause) {
    throw codedError('INVALID_OPTION', (cause as Error).message, { cause })
  }
  if (remembered.size >= MAX_REMEMBERED) remembered.clear()
  remembered.set(json, settings)
  return settings
}

/** The config's `tsconfig` path, if it names one. */
export function configuredTsconfig(config: ResolvedConfig | undefined): string | undefined {
  return typeof config?.tsconfig === 'string' ? resolvePath(config.root, config.tsconfig) : undefined
}

/** Compiles TypeScript and JSX, and lowers syntax to `options.target`. */
export async function transformWithOxc(
  code: string,
  filename: string,
  options: OxcTransformOptions = {},
  inMap?: object,
  config?: ResolvedConfig,
  watcher?: { add(file: string): unknown },
): Promise<OxcTransformResult> {
  const job = createJob(code, filename, { ...options, tsconfig: options?.tsconfig ?? configuredTsconfig(config) })
  const result = toResult(await runBatched(job, code.length), code, filename, options ?? {})
  if (inMap && result.map) result.map = combineSourceMaps(filename, [result.map, inMap as ExistingRawSourceMap])
  for (const file of result.tsconfigFilePaths) if (config && !isInside(config.root, file)) watcher?.add(file)
  return result
}

export function transformSync(code: string, filename: string, options: OxcTransformOptions = {}): OxcTransformResult {
  return toResult(createJob(code, filename, options).runSync(), code, filename, options)
}

function createJob(
  code: string,
  filename: string,
  { sourcemap = true, cwd, ...options }: OxcTransformOptions,
): ScriptJob {
  const id = filename.startsWith('\0') || path.isAbsolute(filename) ? filename : resolvePath(cwd ?? '', filename)
  return settingsFor(options).transform(id, code, Boolean(sourcemap))
}

function toResult(
  outcome: Outcome,
  source: string,
  filename: string,
  options: OxcTransformOptions,
): OxcTransformResult {
  const tsconfig = dataOf<FoundTsconfig | null>(outcome)
  const code = outcome.code!
  const helpers = code.matchAll(/@oxc-project\/runtime\/helpers\/(\w+)/g)
  return {
    code,
    map: outcome.map && mapInto(outcome.map, filename, source),
    warnings: [
      ...diagnosticsOf(outcome).map(errorFromDiagnostic),
      ...unsupportedTransformOptions(options).map((message) => codedError('UNKNOWN_OPTION', message)),
    ],
    errors: [],
    helpersUsed: Object.fromEntries([...helpers].map(([specifier, name]) => [name, specifier])),
    tsconfigFilePaths: tsconfig ? [normalizePath(tsconfig.path)] : [],
  }
}
