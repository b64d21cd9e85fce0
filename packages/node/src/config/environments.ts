import { resolveBuildEnvironmentOptions } from '../build/options.ts'
import type { Logger } from '../log/logger.ts'
import { resolveDepOptimizationOptions } from '../optimizer/options.ts'
import { type Alias, resolveResolveOptions } from '../resolve/options.ts'
import { resolveDevEnvironmentOptions } from '../server/options.ts'
import type { EnvironmentOptions, InlineConfig, ResolvedEnvironmentOptions } from './types.ts'

export interface SharedSettings {
  config: InlineConfig
  isBuild: boolean
  /** Aliases and `preserveSymlinks` are the same in every environment. */
  alias: Alias[]
  safeModulePaths: Set<string>
  logger: Logger
}

/** Fills in one environment's defaults. Its plugins come later, once the whole config is there to make them from. */
export function resolveEnvironmentOptions(
  name: string,
  options: EnvironmentOptions,
  { config, isBuild, alias, safeModulePaths, logger }: SharedSettings,
): ResolvedEnvironmentOptions {
  const consumer = options.consumer ?? (name === 'client' ? 'client' : 'server')
  const isWebworker = name === 'ssr' && config.ssr?.target === 'webworker'
  const preserveSymlinks = config.resolve?.preserveSymlinks ?? false
  const resolve = resolveResolveOptions({ ...options.resolve, alias, preserveSymlinks }, consumer, isWebworker)
  const optimizeDeps = resolveDepOptimizationOptions(options.optimizeDeps, preserveSymlinks, config.forceOptimizeDeps, consumer, logger)
  return {
    input: options.input,
    define: options.define,
    resolve,
    keepProcessEnv: options.keepProcessEnv ?? (consumer === 'server' && !isWebworker),
    consumer,
    optimizeDeps,
    dev: resolveDevEnvironmentOptions(options.dev, name, consumer, name === 'client' ? config.server?.preTransformRequests : undefined),
    build: resolveBuildEnvironmentOptions(options.build, logger, consumer, isWebworker),
    isBundled: options.isBundled ?? isBuild,
    plugins: [],
    optimizeDepsPluginNames: [],
    safeModulePaths,
  }
}
