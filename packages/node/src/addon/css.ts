import { type Diagnostic, errorFromDiagnostic } from '../log/errors.ts'
import { addon } from './load.ts'

export interface ImportConditions {
  /** Empty for an anonymous layer. */
  layer: string | null
  supports: string | null
  media: string | null
}

/** A whole `@import` rule. */
export interface ImportReference extends ImportConditions {
  start: number
  end: number
  url: string
}

/** An address with its quotes, if it has any. */
export interface UrlReference {
  start: number
  end: number
  url: string
  quote: string
  /** A string that stands outside `url()`. */
  bare: boolean
}

export interface References {
  imports: ImportReference[]
  /** Each `@import` that follows another rule. */
  misplaced: [start: number, end: number][]
  urls: UrlReference[]
  /** Ends whatever the sheet leaves open. */
  closers: string
  warnings: Diagnostic[]
}

export interface ImportedName {
  name: string
  specifier: string
}

export interface ScopedSheet {
  css: string
  exports: [name: string, classes: (string | ImportedName)[]][]
}

type LightningReference = { type: 'local' | 'global'; name: string } | ({ type: 'dependency' } & ImportedName)

export interface LightningOutput {
  code: string
  mappings?: string | null
  exports?: Record<string, { name: string; composes: LightningReference[] }> | null
  /** The placeholders in the code for names that other files define. */
  references?: Record<string, ImportedName> | null
  warnings: Diagnostic[]
}

interface Bindings {
  cssReferences(id: string, code: string): string
  cssPreprocessorUrls(code: string): string
  cssScope(code: string, original: string, global: boolean): string
  cssExportNames(name: string, convention: string): string[]
  cssModuleScript(exports: string): string
  cssHoist(code: string): string
  cssLightning(code: string, options: string): Promise<string>
}

export type Outcome<Value> = { Ok: Value } | { Err: Diagnostic }

function unwrap<Value>(outcome: Outcome<Value>): Value {
  if ('Err' in outcome) throw errorFromDiagnostic(outcome.Err)
  return outcome.Ok
}

const native = () => addon<Bindings>()

/** Throws if the sheet is nested too deeply. */
export const findReferences = (id: string, code: string): References =>
  unwrap(JSON.parse(native().cssReferences(id, code)))

export const findPreprocessorUrls = (code: string): UrlReference[] => JSON.parse(native().cssPreprocessorUrls(code))

/** `null` for a sheet that needs postcss-modules. Names derive from `original`. */
export const scopeNames = (code: string, original: string, global: boolean): ScopedSheet | null =>
  JSON.parse(native().cssScope(code, original, global))

export const exportNames = (name: string, convention: string): string[] => native().cssExportNames(name, convention)

export const moduleScript = (exports: [key: string, expression: string][]): string =>
  native().cssModuleScript(JSON.stringify(exports))

export const hoistLeadingRules = (code: string): string => native().cssHoist(code)

export const runLightning = async (code: string, options: object): Promise<Outcome<LightningOutput>> =>
  JSON.parse(await native().cssLightning(code, JSON.stringify(options)))
