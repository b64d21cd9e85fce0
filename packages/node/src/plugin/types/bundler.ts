// The members of the `Rollup` and `Rolldown` namespaces.
export type * from '../../bundler/output/types.ts'
export type { Bundle as RolldownBuild, Bundle as RollupBuild } from '../../bundler/index.ts'
export type * from './context.ts'
export type * from './hooks.ts'
export type * from './input.ts'
export type * from './logs.ts'
export type * from './modules.ts'
export type { BundlerPlugin as Plugin, BundlerPlugin as RolldownPlugin } from './hooks.ts'
export type { BundlerPlugin as RollupPlugin, BundlerPluginOption as RollupPluginOption } from './hooks.ts'
export type { StringFilter as GeneralHookFilter } from './hooks.ts'
export type { IsExternal as ExternalOptionFunction } from './input.ts'
export type { BundlerLogLevel as LogLevel } from './logs.ts'
export type { MagicString as RolldownMagicString } from './modules.ts'
export type {
  RolldownWatcher,
  RolldownWatcher as RollupWatcher,
  RolldownWatcherEvent,
  RolldownWatcherEvent as RollupWatcherEvent,
} from '../../build/watch/watcher.ts'
export type {
  CodeSplittingGroup as AdvancedChunksGroup,
  CodeSplittingOptions as AdvancedChunksOptions,
  GetManualChunk as CodeSplittingNameFunction,
  OutputMinifyOptions as MinifyOptions,
} from '../../bundler/output/types.ts'
