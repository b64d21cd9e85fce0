import type { StyleMap } from '../maps.ts'

export type AdditionalDataResult = string | { content: string; map?: Partial<StyleMap> | object }

/** Whatever else is set goes to the preprocessor as it is, so its own documentation applies. */
interface SharedOptions {
  /** Text to put before each sheet, or a function that returns the whole sheet. */
  additionalData?: string | ((source: string, filename: string) => AdditionalDataResult | Promise<AdditionalDataResult>)
  [option: string]: unknown
}

export interface SassPreprocessorOptions extends SharedOptions {
  loadPaths?: string[]
  importers?: object[]
  functions?: Record<string, unknown>
  quietDeps?: boolean
  silenceDeprecations?: (string | object)[]
}

export interface LessPreprocessorOptions extends SharedOptions {
  paths?: string[]
  plugins?: object[]
  math?: 'always' | 'strict' | 'parens-division' | 'parens' | 'strict-legacy' | number
  globalVars?: Record<string, string | number>
  modifyVars?: Record<string, string | number>
  javascriptEnabled?: boolean
}

export interface StylusPreprocessorOptions extends SharedOptions {
  paths?: string[]
  imports?: string[]
  define?: Record<string, unknown>
}
