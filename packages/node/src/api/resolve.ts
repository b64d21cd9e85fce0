import type { ResolvedConfig } from '../config/types.ts'
import type { DepOptimizationMetadata } from '../optimizer/types.ts'

export type { DepOptimizationConfig, DepOptimizationOptions } from '../optimizer/options.ts'
export type { DepOptimizationMetadata, DepsOptimizer, ExportsData, OptimizedDepInfo } from '../optimizer/types.ts'
export { createIdResolver } from '../resolve/id-resolver.ts'
export type { ResolveIdFn } from '../resolve/id-resolver.ts'
export {
  defaultClientConditions,
  defaultClientMainFields,
  defaultExternalConditions,
  defaultServerConditions,
  defaultServerMainFields,
} from '../resolve/options.ts'
export type {
  Alias,
  AliasOptions,
  EnvironmentResolveOptions,
  InternalResolveOptions,
  ResolveOptions,
  ResolverFunction,
  ResolverObject,
} from '../resolve/options.ts'

/** Scans and bundles the client's dependencies ahead of the dev server. */
export async function optimizeDeps(
  config: ResolvedConfig,
  force = config.optimizeDeps.force,
  asCommand = false,
): Promise<DepOptimizationMetadata> {
  return (await import('../optimizer/index.ts')).optimizeDeps(config, force, asCommand)
}
