import { colors } from '../log/colors.ts'
import type { Logger } from '../log/logger.ts'
import type { Plugin } from '../plugin/types.ts'
import { runConfigHooks, runResolvedHooks, selectPlugins } from './hooks.ts'
import { mergeConfig } from './merge.ts'
import { createPipeline } from './pipeline.ts'
import { assignEnvironmentPlugins, createPluginHookUtils } from './plugins.ts'
import { linkBundlerOptions } from './twins.ts'
import type { ConfigEnv, ResolvedConfig, ResolvedWorkerOptions, UserConfig } from './types.ts'

/** A worker is bundled under the app's config, with plugins of its own. */
async function createWorkerConfig(main: ResolvedConfig, user: UserConfig, env: ConfigEnv, bundleChain: string[]) {
  const given = user.worker?.plugins
  const userPlugins = await selectPlugins(typeof given === 'function' ? given() : given, user, env)
  const changed = await runConfigHooks(mergeConfig({}, user), userPlugins, env)
  const plugins: Plugin[] = []
  const environments = Object.entries(main.environments).map(([name, options]) => [
    name,
    { ...options, isBundled: true },
  ])
  const config: ResolvedConfig = {
    ...changed,
    ...main,
    ...createPluginHookUtils(plugins),
    plugins,
    environments: Object.fromEntries(environments),
    isWorker: true,
    mainConfig: main,
    bundleChain,
  }
  plugins.push(...(await createPipeline(config, userPlugins)))
  await runResolvedHooks(config)
  await assignEnvironmentPlugins(config)
  return config
}

export function resolveWorkerOptions(
  user: UserConfig,
  env: ConfigEnv,
  logger: Logger,
  main: () => ResolvedConfig,
): ResolvedWorkerOptions {
  const { format = 'iife', plugins, rollupOptions, rolldownOptions = rollupOptions ?? {} } = user.worker ?? {}
  if (Array.isArray(plugins)) {
    logger.warn(colors.yellow('worker.plugins should be a function that returns new plugins: `plugins: () => [...]`.'))
  }
  return linkBundlerOptions({
    format,
    plugins: (bundleChain: string[]) => createWorkerConfig(main(), user, env, bundleChain),
    rollupOptions: rolldownOptions,
    rolldownOptions,
  })
}
