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

/** A library without an entry of its own takes `input`. Plugins that write its types read the entry. */
export function buildOptionsOf({ build, input }: EnvironmentOptions): EnvironmentOptions['build'] {
  return build?.lib && input ? { ...build, lib: { ...build.lib, entry: build.lib.entry ?? input } } : build
}

/** Fills in one environment's defaults. Its plugins come later, once the whole config is there to make them from. */
export function resolveEnvironmentOptions(
  name: string,
  options: EnvironmentOptions,
  { config, isBuild, alias, safeModulePaths, logger }: SharedSettings,
): ResolvedEnvironmentOptions {
  const consumer = options.consumer ?? (name === 'client' ? 'client' : 'server')
  const isSsrTargetWebworker = name === 'ssr' && config.ssr?.target === 'webworker'
  const { preserveSymlinks = false, tsconfigPaths } = config.resolve ?? {}
  const force = config.forceOptimizeDeps
  return {
    input: options.input,
    define: options.define,
    resolve: resolveResolveOptions(options.resolve, {
      consumer,
      isSsrTargetWebworker,
      alias,
      preserveSymlinks,
      tsconfigPaths,
    }),
    keepProcessEnv: options.keepProcessEnv ?? (consumer === 'server' && !isSsrTargetWebworker),
    consumer,
    optimizeDeps: resolveDepOptimizationOptions(options.optimizeDeps, { consumer, preserveSymlinks, force, logger }),
    dev: resolveDevEnvironmentOptions(options.dev, name, consumer, config.server?.preTransformRequests),
    build: resolveBuildEnvironmentOptions(buildOptionsOf(options), logger, consumer, isSsrTargetWebworker),
    isBundled: options.isBundled ?? isBuild,
    plugins: [],
    optimizeDepsPluginNames: [],
    safeModulePaths,
  }
}
