import { colors } from '../log/colors.ts'
import { createDebugger } from '../log/debug.ts'
import { createLogger, type Logger } from '../log/logger.ts'
import { createPluginMeta, normalizeLog, toError } from '../plugin/context.ts'
import { flattenPlugins, getHookHandler, getSortedPluginsByHook } from '../plugin/hooks.ts'
import { hookResult } from '../plugin/stalls.ts'
import type { MinimalPluginContextWithoutEnvironment, Plugin, PluginOption } from '../plugin/types.ts'
import { mergeConfig } from './merge.ts'
import { sortUserPlugins } from './plugins.ts'
import { withLinkedEnvironments } from './twins.ts'
import type { ConfigEnv, EnvironmentOptions, InlineConfig, ResolvedConfig, UserConfig } from './types.ts'

export function loggerOf({ logLevel, clearScreen, customLogger }: UserConfig): Logger {
  return createLogger(logLevel, { allowClearScreen: clearScreen, customLogger })
}

/** The `this` of hooks that belong to no environment. */
export function createBareContext(logger: Logger, watchMode: boolean): MinimalPluginContextWithoutEnvironment {
  return {
    meta: createPluginMeta(watchMode),
    pluginName: '',
    debug: (log) => createDebugger('vite:plugin')?.(normalizeLog(log).message),
    info: (log) => logger.info(`info: ${normalizeLog(log).message}`, { timestamp: true }),
    warn: (log) => logger.warn(colors.yellow(`warning: ${normalizeLog(log).message}`), { timestamp: true }),
    error(error) {
      throw toError(error)
    },
  }
}

/** The plugins whose `apply` fits, sorted by `enforce`. */
export async function selectPlugins(option: PluginOption, config: UserConfig, env: ConfigEnv): Promise<Plugin[]> {
  const applies = ({ apply }: Plugin) =>
    typeof apply === 'function' ? apply({ ...config, mode: env.mode }, env) : !apply || apply === env.command
  return sortUserPlugins((await flattenPlugins(option)).filter(applies)).flat()
}

export async function runConfigHooks(config: InlineConfig, plugins: Plugin[], env: ConfigEnv): Promise<InlineConfig> {
  const context = createBareContext(loggerOf(config), false)
  for (const plugin of getSortedPluginsByHook('config', plugins)) {
    const changes = await hookResult(getHookHandler(plugin.config).call(context, config, env), plugin, 'config')
    if (changes && changes !== config) config = withLinkedEnvironments(mergeConfig(config, changes))
  }
  return config
}

export async function runEnvironmentHooks(
  environments: Record<string, EnvironmentOptions>,
  plugins: Plugin[],
  env: ConfigEnv & { isSsrTargetWebworker: boolean },
  logger: Logger,
): Promise<void> {
  const context = createBareContext(logger, false)
  for (const plugin of getSortedPluginsByHook('configEnvironment', plugins)) {
    for (const name of Object.keys(environments)) {
      const isSsrTargetWebworker = env.isSsrTargetWebworker && name === 'ssr'
      const handler = getHookHandler(plugin.configEnvironment)
      const result = handler.call(context, name, environments[name], { ...env, isSsrTargetWebworker })
      const changes = await hookResult(result, plugin, 'configEnvironment')
      if (changes && changes !== environments[name]) environments[name] = mergeConfig(environments[name], changes)
    }
  }
}

export async function runResolvedHooks(config: ResolvedConfig): Promise<void> {
  const context = createBareContext(config.logger, config.command === 'serve' || Boolean(config.build.watch))
  const run = (plugin: Plugin) => getHookHandler(plugin.configResolved)?.call(context, config)
  await Promise.all(
    config.getSortedPlugins('configResolved').map((plugin) => hookResult(run(plugin), plugin, 'configResolved')),
  )
}
