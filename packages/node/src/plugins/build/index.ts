import type { ResolvedConfig } from '../../config/types.ts'
import type { PluginOption } from '../../plugin/types.ts'

export { modulePreloadPolyfillPlugin } from './polyfill.ts'

// The rest is loaded only for builds.

/** The built-ins that come before the user's `post` plugins. */
export async function preBuildPlugins(config: ResolvedConfig): Promise<PluginOption[]> {
  return (await import('./lists.ts')).before(config)
}

export async function postBuildPlugins(config: ResolvedConfig): Promise<PluginOption[]> {
  return (await import('./lists.ts')).after(config)
}
