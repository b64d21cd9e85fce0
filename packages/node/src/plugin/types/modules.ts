import type MagicString from 'magic-string'

/** How a module's text is to be read. Any other string is a type that a plugin has to convert. */
export type ModuleType =
  | ('js' | 'jsx' | 'ts' | 'tsx' | 'json' | 'css')
  | ('text' | 'base64' | 'dataurl' | 'binary' | 'empty' | 'asset')
  | (string & {})

export type ImportKind =
  | 'import-statement'
  | 'dynamic-import'
  | 'require-call'
  | 'import-rule'
  | 'url-token'
  | 'new-url'
  | 'hot-accept'
export type ModuleSideEffects = boolean | 'no-treeshake' | null

export interface CustomPluginOptionsVite {
  /** Keeps the style sheet only if this export of this module is used. */
  cssScopeTo?: readonly [importerId: string, exportName: string | undefined]
  lang?: string
}

/** Data that plugins attach to a module or a resolution, each under its own key. */
export interface CustomPluginOptions {
  vite?: CustomPluginOptionsVite
  // oxlint-disable-next-line no-explicit-any -- each plugin knows the type under its own key
  [plugin: string]: any
}

export interface ModuleOptions {
  meta: CustomPluginOptions
  moduleSideEffects: ModuleSideEffects
  invalidate?: boolean
  description?: string
  /** The manifest whose `type` says how the file is read. */
  packageJsonPath?: string
}

type Nullable<T> = { [Key in keyof T]?: T[Key] | null }

export interface PartialResolvedId extends Nullable<ModuleOptions> {
  id: string
  external?: boolean | 'absolute' | 'relative'
  attributes?: Record<string, string>
}

export interface ResolvedId extends ModuleOptions {
  id: string
  external: boolean | 'absolute'
  attributes?: Record<string, string>
}

export interface ExistingRawSourceMap {
  version?: number
  file?: string | null
  sourceRoot?: string
  sources?: (string | null)[]
  sourcesContent?: (string | null | undefined)[]
  names?: string[]
  mappings: string
  ignoreList?: number[]
  x_google_ignoreList?: number[]
}

/** `null` keeps the positions as they were; `{ mappings: '' }` says that no position leads back. */
export type SourceMapInput = ExistingRawSourceMap | string | null

export interface SourceDescription extends Nullable<ModuleOptions> {
  code: string
  map?: SourceMapInput
  moduleType?: ModuleType
}

type Nothing = null | undefined | void
export type ResolveIdResult = string | false | PartialResolvedId | Nothing
export type LoadResult = string | SourceDescription | Nothing
export type TransformResult =
  | string
  | MagicString
  | (Omit<Partial<SourceDescription>, 'code'> & { code?: string | MagicString })
  | Nothing

export interface ModuleInfo extends ModuleOptions {
  id: string
  /** `null` for an external module, and until the module is loaded. */
  code: string | null
  isEntry: boolean
  isExternal?: boolean
  importers: string[]
  dynamicImporters: string[]
  importedIds: string[]
  dynamicallyImportedIds: string[]
  exports: string[]
  hasDefaultExport?: boolean | null
  inputFormat: 'es' | 'cjs' | 'unknown'
}

export type GetModuleInfo = (id: string) => ModuleInfo | null

export type { MagicString }
