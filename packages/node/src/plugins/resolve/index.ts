import type { ResolvedConfig } from '../../config/types.ts'
import type { Plugin } from '../../plugin/types.ts'
import { builtinResolvePlugin } from './builtin.ts'
import { devResolvePlugin } from './dependencies.ts'

export { aliasPlugin } from './alias.ts'
export { watchPackageDataPlugin } from './builtin.ts'
export { optimizedDepsPlugin, preAliasPlugin } from './dependencies.ts'

export function resolvePlugins(config: ResolvedConfig): Plugin[] {
  const bundles = config.command === 'build' || config.isWorker
  return [...(bundles ? [] : [devResolvePlugin()]), builtinResolvePlugin(config)]
}
