// The members of the `Rollup` and `Rolldown` namespaces.
export type * from '../../bundler/output/types.ts'
export type { Bundle as RolldownBuild, Bundle as RollupBuild } from '../../bundler/index.ts'
export type * from './context.ts'
export type * from './hooks.ts'
export type * from './input.ts'
export type * from './logs.ts'
export type * from './modules.ts'
export type { BundlerPlugin as Plugin, BundlerPlugin as RolldownPlugin } from './hooks.ts'
