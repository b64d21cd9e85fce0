import { createBareContext } from '../config/hooks.ts'
import type { ResolvedConfig } from '../config/types.ts'

/** Hands a server to plugins. The result runs the functions that they returned. */
export async function runConfigureHooks(
  config: ResolvedConfig,
  name: 'configureServer' | 'configurePreviewServer',
  server: object,
): Promise<() => void> {
  const context = createBareContext(config.logger, name === 'configureServer')
  const returned: unknown[] = []
  for (const hook of config.getSortedPluginHooks(name)) returned.push(await Reflect.apply(hook, context, [server]))
  return () => {
    for (const late of returned) if (typeof late === 'function') late()
  }
}

/** Tells plugins that a server has stopped. */
export async function runCloseHooks(
  config: ResolvedConfig,
  ...[name, ...details]: ['closeServer', { reason: 'restart' | 'close' }] | ['closePreviewServer']
): Promise<void> {
  const context = createBareContext(config.logger, name === 'closeServer')
  await Promise.all(config.getSortedPluginHooks(name).map(async (hook) => Reflect.apply(hook, context, details)))
}
