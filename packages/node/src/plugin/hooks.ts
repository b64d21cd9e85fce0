import { codedError } from '../log/errors.ts'
import type { HookHandler, Plugin, PluginWithRequiredHook } from './types.ts'

/** The function of a hook, in either of its forms. */
export function getHookHandler<Hook>(hook: Hook): HookHandler<Hook> {
  return (
    typeof hook === 'object' && hook !== null ? (hook as { handler?: unknown }).handler : hook
  ) as HookHandler<Hook>
}

/** The plugins that have the hook: `order: 'pre'` first and `order: 'post'` last, otherwise as given. */
export function getSortedPluginsByHook<Name extends keyof Plugin>(
  name: Name,
  plugins: readonly Plugin[],
): PluginWithRequiredHook<Name>[] {
  const groups: Record<'pre' | 'normal' | 'post', Plugin[]> = { pre: [], normal: [], post: [] }
  for (const plugin of plugins) {
    const hook = plugin[name] as { order?: unknown } | undefined
    if (hook) groups[hook.order === 'pre' || hook.order === 'post' ? hook.order : 'normal'].push(plugin)
  }
  return [...groups.pre, ...groups.normal, ...groups.post] as PluginWithRequiredHook<Name>[]
}

/** Calls a parallel hook. One marked `sequential` starts after those before it, and ends before the next starts. */
export async function runParallel<Name extends keyof Plugin>(
  name: Name,
  plugins: readonly Plugin[],
  call: (plugin: PluginWithRequiredHook<Name>) => unknown,
): Promise<void> {
  const running: unknown[] = []
  for (const plugin of getSortedPluginsByHook(name, plugins)) {
    if ((plugin[name] as { sequential?: boolean }).sequential) {
      await Promise.all(running.splice(0))
      await call(plugin)
    } else {
      running.push((async () => call(plugin))())
    }
  }
  await Promise.all(running)
}

/** Awaits and flattens a `plugins` option, and drops its falsy entries. */
export async function flattenPlugins<P = Plugin>(option: unknown): Promise<P[]> {
  const value = await option
  if (typeof value === 'function' && Object.keys(value).length === 0) {
    throw codedError('INVALID_OPTION', `"plugins" holds the function "${value.name}", not its result. Call it.`)
  }
  if (!Array.isArray(value)) return value ? [value as P] : []
  return (await Promise.all(Array.from(value, (entry) => flattenPlugins<P>(entry)))).flat()
}
