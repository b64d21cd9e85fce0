import type { ViteHotContext } from '../../../types/hot.js'
import type { HMRLogger } from '../../client/src/hmr/client.ts'
import type { ModuleRunnerTransport } from '../../client/src/hmr/transport.ts'
import type { EvaluatedModuleNode, EvaluatedModules } from './evaluated-modules.ts'

/** A value that user code made, whose type only that code knows. */
// oxlint-disable-next-line typescript/no-explicit-any
export type UserValue = any

export interface FetchFunctionOptions {
  /** The runner holds the module, and needs its code only if it has changed. */
  cached?: boolean
  /** The `revision` of what it holds. */
  revision?: string
  /** How many lines the evaluator puts before the code. */
  startOffset?: number
}

export interface CachedFetchResult {
  cache: true
}

export interface ExternalFetchResult {
  /** What the runtime is to import by itself. */
  externalize: string
  type: 'module' | 'commonjs' | 'builtin' | 'network'
}

export interface ViteFetchResult {
  code: string
  /** `null` for a virtual module. */
  file: string | null
  id: string
  url: string
  /** An earlier run of the module is out of date. */
  invalidate: boolean
  /** Changes whenever the module has to run again, so that a runner notices even if another one fetched it first. */
  revision?: string
}

export type FetchResult = CachedFetchResult | ExternalFetchResult | ViteFetchResult
export type FetchFunction = (id: string, importer?: string, options?: FetchFunctionOptions) => Promise<FetchResult>
export type ResolvedResult = (ExternalFetchResult | ViteFetchResult) & { url: string; id: string }

export interface SSRImportMetadata {
  /** The names that the statement imports, which an external module has to have. */
  importedNames?: string[]
  isDynamicImport?: boolean
}

export interface ModuleRunnerImportMeta {
  url: string
  filename: string
  dirname: string
  env: { BASE_URL: string; MODE: string; DEV: boolean; PROD: boolean; SSR: boolean; [name: string]: UserValue }
  hot?: ViteHotContext
  glob: (...parameters: UserValue[]) => UserValue
  resolve(specifier: string, parent?: string): string
  [name: string]: UserValue
}

/** The variables that a module's code is run with. */
export interface ModuleRunnerContext {
  __vite_ssr_exports__: Record<string, UserValue>
  __vite_ssr_import__: (id: string, metadata?: SSRImportMetadata) => Promise<UserValue>
  __vite_ssr_dynamic_import__: (id: string, options?: ImportCallOptions) => Promise<UserValue>
  __vite_ssr_exportAll__: (source: UserValue) => void
  __vite_ssr_exportName__: (name: string, getter: () => unknown) => void
  __vite_ssr_import_meta__: ModuleRunnerImportMeta
}

export interface ModuleEvaluator {
  /** How many lines it puts before a module's code. */
  startOffset?: number
  runInlinedModule(
    context: ModuleRunnerContext,
    code: string,
    module: Readonly<EvaluatedModuleNode>,
  ): Promise<UserValue>
  runExternalModule(file: string): Promise<UserValue>
}

/** Sources of maps for the frames of code that no runner ran. */
export interface InterceptorOptions {
  retrieveFile?: (path: string) => string | null | undefined | false
  retrieveSourceMap?: (path: string) => { url: string; map: UserValue } | null
}

export interface ModuleRunnerHmr {
  logger?: false | HMRLogger
  /** Has no effect: the server decides what `acceptExports` covers. */
  partialAccept?: boolean
}

export interface ModuleRunnerOptions {
  transport: ModuleRunnerTransport
  /** How stacks are mapped: by Node where it can, otherwise through `Error.prepareStackTrace`. */
  sourcemapInterceptor?: false | 'node' | 'prepareStackTrace' | InterceptorOptions
  /** On by default. It needs a transport that has `connect`. */
  hmr?: boolean | ModuleRunnerHmr
  createImportMeta?: (modulePath: string) => ModuleRunnerImportMeta | Promise<ModuleRunnerImportMeta>
  /** A cache to share with other runners. */
  evaluatedModules?: EvaluatedModules
  /** Not supported: it gives a warning. */
  rolldownRuntime?: boolean
}
