import { flattenPlugins, getHookHandler, getSortedPluginsByHook } from '../plugin/hooks.ts'
import type { HookHandler, Plugin, PluginWithRequiredHook } from '../plugin/types.ts'
import { PartialEnvironment } from './environment.ts'
import type { ResolvedConfig } from './types.ts'

export interface PluginHookUtils {
  getSortedPlugins: <Name extends keyof Plugin>(hook: Name) => PluginWithRequiredHook<Name>[]
  getSortedPluginHooks: <Name extends keyof Plugin>(hook: Name) => NonNullable<HookHandler<Plugin[Name]>>[]
}

/** Splits plugins by `enforce` into those that run before, among and after the built-in ones. */
export function sortUserPlugins(plugins: (Plugin | Plugin[])[] | undefined): [Plugin[], Plugin[], Plugin[]] {
  const all = plugins?.flat() ?? []
  return [
    all.filter(({ enforce }) => enforce === 'pre'),
    all.filter(({ enforce }) => enforce !== 'pre' && enforce !== 'post'),
    all.filter(({ enforce }) => enforce === 'post'),
  ]
}

export { getSortedPluginsByHook as getSortedPlugins }

/** Sorts on each call, so that edits to the list count. */
export function createPluginHookUtils(plugins: readonly Plugin[]): PluginHookUtils {
  return {
    getSortedPlugins: (hook) => getSortedPluginsByHook(hook, plugins),
    getSortedPluginHooks: (hook) =>
      getSortedPluginsByHook(hook, plugins).flatMap((plugin: Plugin) => getHookHandler(plugin[hook]) ?? []),
  }
}

/** Asks each plugin of the config whether it applies to the environment, or what stands in for it there. */
async function resolveEnvironmentPlugins(environment: PartialEnvironment): Promise<Plugin[]> {
  const applied: Plugin[] = []
  for (const plugin of environment.getTopLevelConfig().plugins) {
    const answer = plugin.applyToEnvironment ? await plugin.applyToEnvironment(environment) : true
    applied.push(...(answer === true ? [plugin] : await flattenPlugins(answer)))
  }
  return applied
}

/** Fills in `plugins` of each environment's options. */
export async function assignEnvironmentPlugins(config: ResolvedConfig): Promise<void> {
  for (const [name, options] of Object.entries(config.environments)) {
    options.plugins = await resolveEnvironmentPlugins(new PartialEnvironment(name, config))
  }
}

/** A plugin that is made anew for each environment. */
export function perEnvironmentPlugin(name: string, applyToEnvironment: Plugin['applyToEnvironment']): Plugin {
  return { name, applyToEnvironment }
}
