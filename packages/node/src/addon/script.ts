import { type Diagnostic, errorFromDiagnostics } from '../log/errors.ts'
import { addon } from './load.ts'

/** A map into the one text that was passed in. */
export interface EncodedMap {
  mappings: string
  names: string[]
}

/** `data` and `diagnostics` are JSON. */
export interface Outcome {
  code?: string
  map?: EncodedMap
  data?: string
  diagnostics?: string
  failed: boolean
}

/** Runs once, on this thread or off it. */
export interface ScriptJob {
  run(): Promise<Outcome>
  runSync(): Outcome
}

export interface ScriptSteps {
  transform(id: string, code: string, moduleType: string, sourcemap: boolean): ScriptJob
}

export interface ScriptSettings {
  transform(id: string, code: string, sourcemap: boolean): ScriptJob
  findTsconfig(id: string): ScriptJob
}

/** Every `options` is JSON. */
interface ScriptBindings {
  ScriptSteps: new (options: string) => ScriptSteps
  ScriptSettings: new (options: string) => ScriptSettings
  minifyScript(id: string, code: string, options: string): ScriptJob
  expandImports(id: string, code: string, options: string): ScriptJob
  parseScript(id: string, code: string, options: string): ScriptJob
  lexImports(id: string, code: string): ScriptJob
  checkEs5(id: string, code: string, allowModules: boolean): ScriptJob
  ssrTransform(id: string, code: string, sourcemap: boolean): ScriptJob
  runScriptJobs(jobs: ScriptJob[]): Promise<Outcome[]>
  runtimeModule(specifier: string): string | null
  decodeText(id: string, bytes: Uint8Array): Outcome
  checkNesting(id: string, text: string): Outcome
  composeMappings(chain: EncodedMap[], sourceCount: number): EncodedMap
}

export const scriptAddon = (): ScriptBindings => addon<ScriptBindings>()

export function diagnosticsOf(outcome: Outcome): Diagnostic[] {
  return outcome.diagnostics ? JSON.parse(outcome.diagnostics) : []
}

/** Throws the errors of work that failed. */
export function succeeded(outcome: Outcome): Outcome {
  if (outcome.failed) throw errorFromDiagnostics(diagnosticsOf(outcome))
  return outcome
}

export function dataOf<Data>(outcome: Outcome): Data {
  return JSON.parse(succeeded(outcome).data ?? 'null')
}
