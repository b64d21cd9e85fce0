import type fs from 'node:fs/promises'
import type { Program } from '@oxc-project/types'
import type { EmittedFile, SourceMap } from '../../bundler/output/types.ts'
import type { ParserOptions } from '../../code/parse.ts'
import type { Environment } from '../../config/environment.ts'
import type { LogInput, LogPosition, RollupError } from './logs.ts'
import type {
  CustomPluginOptions,
  GetModuleInfo,
  ImportKind,
  ModuleInfo,
  PartialResolvedId,
  ResolvedId,
} from './modules.ts'

export interface PluginContextMeta {
  viteVersion: string
  rolldownVersion: string
  rollupVersion: string
  watchMode: boolean
}

/** The `this` of hooks that run before any environment exists. */
export interface MinimalPluginContextWithoutEnvironment {
  meta: PluginContextMeta
  /** Empty in hooks that share one context. */
  pluginName: string
  debug(log: LogInput): void
  info(log: LogInput): void
  warn(log: LogInput): void
  error(error: RollupError | string): never
}

/** The `this` of `config` and `configEnvironment`, where watch mode is not known yet. */
export interface ConfigPluginContext extends Omit<MinimalPluginContextWithoutEnvironment, 'meta'> {
  meta: Omit<PluginContextMeta, 'watchMode'>
}

export interface MinimalPluginContext extends MinimalPluginContextWithoutEnvironment {
  environment: Environment
}

export interface PluginContextResolveOptions {
  kind?: ImportKind
  isEntry?: boolean
  /** Leaves out the calling plugin, also when others ask again for the same import. True by default. */
  skipSelf?: boolean
  custom?: CustomPluginOptions
  attributes?: Record<string, string>
}

export type ParseOptions = ParserOptions

export interface PluginContext extends MinimalPluginContext {
  fs: typeof fs
  resolve(source: string, importer?: string, options?: PluginContextResolveOptions): Promise<ResolvedId | null>
  /** Loads, transforms and parses a module. It joins the output only if something imports it. */
  load(options: PartialResolvedId & { resolveDependencies?: boolean }): Promise<ModuleInfo>
  parse(code: string, options?: ParseOptions | null): Program
  /** Returns a reference for `getFileName` and `import.meta.ROLLUP_FILE_URL_<reference>`. */
  emitFile(file: EmittedFile): string
  getFileName(reference: string): string
  getModuleInfo: GetModuleInfo
  getModuleIds(): IterableIterator<string>
  addWatchFile(file: string): void
  /** Does nothing: no result of a hook is ever cached. */
  markNotCacheable(): void
}

export interface TransformPluginContext extends PluginContext {
  debug(log: LogInput, position?: LogPosition): void
  info(log: LogInput, position?: LogPosition): void
  warn(log: LogInput, position?: LogPosition): void
  error(error: RollupError | string, position?: LogPosition): never
  /** The map from the code that the hook was given to the original files. */
  getCombinedSourcemap(): SourceMap
}
