import type { OutputOptions } from '../../bundler/output/types.ts'
import type { BundlerPlugin, BundlerPluginOption } from './hooks.ts'
import type { LogHandlerWithDefault, LogLevelOption, WarningHandlerWithDefault } from './logs.ts'
import type { ModuleType } from './modules.ts'

export type InputOption = string | string[] | Record<string, string>
export type IsExternal = (
  id: string,
  importer: string | undefined,
  isResolved: boolean,
) => boolean | null | undefined | void
export type ExternalOption = string | RegExp | (string | RegExp)[] | IsExternal
export type PreserveEntrySignatures = false | 'strict' | 'allow-extension' | 'exports-only'

export interface ModuleSideEffectsRule {
  test?: RegExp
  external?: boolean
  sideEffects: boolean
}

export interface TreeshakingOptions {
  /** Which modules run even when none of their exports is used. A plugin's word on a module comes first. */
  moduleSideEffects?:
    | boolean
    | 'no-external'
    | readonly string[]
    | ModuleSideEffectsRule[]
    | ((id: string, external: boolean) => boolean | undefined)
  annotations?: boolean
  manualPureFunctions?: readonly string[]
  unknownGlobalSideEffects?: boolean
  propertyReadSideEffects?: false | 'always'
  propertyWriteSideEffects?: false | 'always'
  invalidImportSideEffects?: boolean
  commonjs?: boolean
}

/** For what no plugin resolves. */
export interface BundlerResolveOptions {
  alias?: Record<string, string | string[] | false>
  aliasFields?: string[][]
  conditionNames?: string[]
  extensionAlias?: Record<string, string[]>
  extensions?: string[]
  /** Further folders to look for packages in. */
  modules?: string[]
  mainFields?: string[]
  symlinks?: boolean
}

/** Applied to every module after the last `transform` hook. Other keys are those of the `oxc` option. */
export interface BundlerTransformOptions {
  define?: Record<string, string>
  /** Imports a global that is used but not declared: `{ $: 'jquery', P: ['es6-promise', 'Promise'] }`. */
  inject?: Record<string, string | [string, string]>
  dropLabels?: string[]
  target?: string | string[]
  jsx?: false | 'react' | 'react-jsx' | 'preserve' | object
  typescript?: object
  decorator?: object
  assumptions?: object
  helpers?: object
  plugins?: object
}

export interface WatcherOptions {
  /** Milliseconds to wait for further changes before building again. */
  buildDelay?: number
  skipWrite?: boolean
  clearScreen?: boolean
  include?: string | RegExp | (string | RegExp)[]
  exclude?: string | RegExp | (string | RegExp)[]
  onInvalidate?: (id: string) => void
  watcher?: { usePolling?: boolean; pollInterval?: number }
  chokidar?: object
}

export interface InputOptions {
  input?: InputOption
  plugins?: BundlerPluginOption
  external?: ExternalOption
  /** Where relative inputs start, and what module ids in the output are relative to. */
  cwd?: string
  platform?: 'browser' | 'node' | 'neutral'
  resolve?: BundlerResolveOptions
  transform?: BundlerTransformOptions
  tsconfig?: boolean | string
  /** Types by extension, such as `{ '.txt': 'text' }`. */
  moduleTypes?: Record<string, ModuleType>
  treeshake?: boolean | TreeshakingOptions
  preserveEntrySignatures?: PreserveEntrySignatures
  makeAbsoluteExternalsRelative?: boolean | 'ifRelativeSource'
  shimMissingExports?: boolean
  /** The global that `this` means at the top of an ES module, such as `window`. */
  context?: string
  logLevel?: LogLevelOption
  onLog?: LogHandlerWithDefault
  onwarn?: WarningHandlerWithDefault
  /** Turns kinds of warnings on and off, by their code in camel case. */
  checks?: Record<string, boolean | undefined>
  optimization?: { inlineConst?: boolean | { mode?: 'all' | 'smart'; pass?: number }; pifeForModuleWrappers?: boolean }
  experimental?: { lazyBarrel?: boolean; [flag: string]: unknown }
  watch?: WatcherOptions | false
}

export interface NormalizedInputOptions extends Omit<InputOptions, 'input' | 'plugins'> {
  input: string[] | Record<string, string>
  plugins: BundlerPlugin[]
  cwd: string
  platform: 'browser' | 'node' | 'neutral'
  shimMissingExports: boolean
}

export interface RolldownOptions extends InputOptions {
  output?: OutputOptions | OutputOptions[]
}

export type RollupOptions = RolldownOptions
