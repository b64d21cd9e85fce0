import type { Plugin, PluginOption } from '../plugin/types.ts'
import { PartialEnvironment } from './environment.ts'
import type { ResolvedConfig } from './types.ts'

export type PluginWithHook<Name extends keyof Plugin> = Plugin & { [Key in Name]-?: NonNullable<Plugin[Key]> }
type HandlerOf<Hook> = Hook extends { handler: infer Handler } ? Handler : Hook

export interface PluginHookUtils {
  getSortedPlugins: <Name extends keyof Plugin>(hook: Name) => PluginWithHook<Name>[]
  getSortedPluginHooks: <Name extends keyof Plugin>(hook: Name) => NonNullable<HandlerOf<Plugin[Name]>>[]
}

/** Awaits and flattens a `plugins` option, and drops what is falsy. */
export async function flattenPlugins(option: PluginOption | readonly PluginOption[]): Promise<Plugin[]> {
  const value = await option
  if (!Array.isArray(value)) return value ? [value as Plugin] : []
  return (await Promise.all(value.map(flattenPlugins))).flat()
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

/** The plugins that have the hook, by the hook's `order`. */
export function getSortedPlugins<Name extends keyof Plugin>(
  hook: Name,
  plugins: readonly Plugin[],
): PluginWithHook<Name>[] {
  const rank = (plugin: Plugin) => {
    const { order } = plugin[hook] as { order?: string | null }
    return order === 'pre' ? -1 : order === 'post' ? 1 : 0
  }
  return plugins.filter((plugin) => plugin[hook]).sort((a, b) => rank(a) - rank(b)) as PluginWithHook<Name>[]
}

export function getSortedPluginHooks<Name extends keyof Plugin>(
  hook: Name,
  plugins: readonly Plugin[],
): NonNullable<HandlerOf<Plugin[Name]>>[] {
  const handlers = getSortedPlugins(hook, plugins).map((plugin: Plugin) => {
    const value: unknown = plugin[hook]
    return typeof value === 'object' ? (value as { handler: unknown }).handler : value
  })
  return handlers.filter(Boolean) as NonNullable<HandlerOf<Plugin[Name]>>[]
}

/** Sorts on each call, so that edits to the list count. */
export function createPluginHookUtils(plugins: readonly Plugin[]): PluginHookUtils {
  return {
    getSortedPlugins: (hook) => getSortedPlugins(hook, plugins),
    getSortedPluginHooks: (hook) => getSortedPluginHooks(hook, plugins),
  }
}

/** Asks each plugin of the config whether it applies to the environment, or what stands in for it there. */
export async function resolveEnvironmentPlugins(environment: PartialEnvironment): Promise<Plugin[]> {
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
