import { createConfigContext } from '../config/hooks.ts'
import type { ResolvedConfig } from '../config/types.ts'
import type { MinimalPluginContextWithoutEnvironment } from '../plugin/types.ts'

export function createBareContext(config: ResolvedConfig): MinimalPluginContextWithoutEnvironment {
  return createConfigContext(config.logger, true)
}

/** Hands a server to plugins. The result runs the functions that they returned. */
export async function runConfigureHooks(
  config: ResolvedConfig,
  name: 'configureServer' | 'configurePreviewServer',
  server: object,
): Promise<() => Promise<void>> {
  const context = createBareContext(config)
  const returned: unknown[] = []
  for (const hook of config.getSortedPluginHooks(name)) returned.push(await Reflect.apply(hook, context, [server]))
  return async () => {
    // Not awaited: a hook's work may wait for the server to start, and its middlewares are added at once.
    for (const late of returned) if (typeof late === 'function') late()
  }
}
