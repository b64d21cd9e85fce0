import { type Outcome, diagnosticsOf, scriptAddon, succeeded } from '../addon/script.ts'
import { type OxcError, toOxcError } from './oxc-error.ts'
import { type RawSourceMap, mapInto } from './source-maps.ts'
import { unsupportedMinifyOptions } from './unsupported.ts'

type KeepNames = boolean | { function?: boolean; class?: boolean }

export interface CompressOptions {
  /** The newest syntax that the result may use. */
  target?: string | string[]
  dropConsole?: boolean
  dropDebugger?: boolean
  dropLabels?: string[]
  joinVars?: boolean
  sequences?: boolean
  /** Whether to remove unused functions and variables. */
  unused?: boolean | 'keep_assign'
  keepNames?: KeepNames
  maxIterations?: number
  treeshake?: {
    annotations?: boolean
    manualPureFunctions?: string[]
    propertyReadSideEffects?: boolean | 'always'
    propertyWriteSideEffects?: boolean
    unknownGlobalSideEffects?: boolean
    invalidImportSideEffects?: boolean
  }
}

export interface MinifyOptions {
  /** Treats top-level names as private, as an ES module's are. */
  module?: boolean
  compress?: boolean | CompressOptions
  mangle?: boolean | { toplevel?: boolean; keepNames?: KeepNames; reserved?: string[]; debug?: boolean }
  /** `annotations` keeps comments such as `@__PURE__` and `@vite-ignore`. */
  codegen?: boolean | { removeWhitespace?: boolean; legalComments?: 'none' | 'inline' | 'eof'; annotations?: boolean }
  sourcemap?: boolean
}

export interface MinifyResult {
  code: string
  map?: RawSourceMap
  errors: OxcError[]
}

function createJob(filename: string, code: string, options?: MinifyOptions | null) {
  for (const message of unsupportedMinifyOptions(options ?? {})) process.emitWarning(message)
  return scriptAddon().minifyScript(filename, code, JSON.stringify(options ?? {}))
}

function toResult(outcome: Outcome, filename: string, source: string): MinifyResult {
  const errors = outcome.failed ? diagnosticsOf(outcome).map((diagnostic) => toOxcError(diagnostic)) : []
  return { code: outcome.code ?? '', map: outcome.map && mapInto(outcome.map, filename, source), errors }
}

/** Syntax errors are listed in the result. */
export async function minify(filename: string, code: string, options?: MinifyOptions | null): Promise<MinifyResult> {
  return toResult(await createJob(filename, code, options).run(), filename, code)
}

export function minifySync(filename: string, code: string, options?: MinifyOptions | null): MinifyResult {
  return toResult(createJob(filename, code, options).runSync(), filename, code)
}

/** Like `minify`, but throws on a syntax error. Calls that overlap run in parallel. */
export async function minifyChunk(filename: string, code: string, options: MinifyOptions): Promise<MinifyResult> {
  return toResult(succeeded(await createJob(filename, code, options).run()), filename, code)
}
