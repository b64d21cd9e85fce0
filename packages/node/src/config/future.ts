import { colors } from '../log/colors.ts'
import type { FutureOption, FutureOptions, ResolvedConfig, UserConfig } from './types.ts'

const REPLACEMENTS: Record<FutureOption, [old: string, replacement: string]> = {
  removePluginHookHandleHotUpdate: ['The plugin hook `handleHotUpdate`', '`hotUpdate`'],
  removePluginHookSsrArgument: ['The `ssr` argument of plugin hooks', '`this.environment.config.consumer`'],
  removeServerModuleGraph: ['`server.moduleGraph`', '`environment.moduleGraph`'],
  removeServerReloadModule: ['`server.reloadModule`', '`environment.reloadModule`'],
  removeServerPluginContainer: ['`server.pluginContainer`', '`environment.pluginContainer`'],
  removeServerHot: ['`server.hot`', '`environment.hot`'],
  removeServerTransformRequest: ['`server.transformRequest`', '`environment.transformRequest`'],
  removeServerWarmupRequest: ['`server.warmupRequest`', '`environment.warmupRequest`'],
  removeSsrLoadModule: ['`server.ssrLoadModule`', 'a module runner'],
}

export function resolveFutureOptions(future: UserConfig['future']): FutureOptions | undefined {
  return future === 'warn' ? Object.fromEntries(Object.keys(REPLACEMENTS).map((name) => [name, 'warn'])) : future
}

/** Reports the use of an interface that is on its way out, if the `future` option asks for that. */
export function warnFutureDeprecation(config: ResolvedConfig, name: FutureOption, detail?: string): void {
  if (config.future?.[name] !== 'warn') return
  const [old, replacement] = REPLACEMENTS[name]
  const caller = new Error().stack?.split('\n')[3] ?? ''
  const lines = [`[vite future] ${old} will be removed. Use ${replacement}.`, detail, caller]
  config.logger.warnOnce(colors.yellow(lines.filter(Boolean).join('\n')))
}
