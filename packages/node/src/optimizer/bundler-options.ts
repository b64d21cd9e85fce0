// What the scan and the bundle take from `optimizeDeps` and the environment.
import type { BaseEnvironment } from '../config/environment.ts'
import { flattenPlugins } from '../plugin/hooks.ts'
import type { Plugin } from '../plugin/types.ts'
import { aliasPlugin } from '../plugins/resolve/alias.ts'
import { builtinResolvePlugin } from '../plugins/resolve/builtin.ts'
import { fromEsbuildOptions } from './esbuild/options.ts'
import type { DepBundlerOptions } from './options.ts'

export type UserBundlerOptions = Omit<DepBundlerOptions, 'plugins'> & { plugins: Plugin[] }

/** `rolldownOptions`, on top of what `esbuildOptions` converts to. */
export async function userBundlerOptions({ config, logger }: BaseEnvironment): Promise<UserBundlerOptions> {
  const own = config.optimizeDeps.rolldownOptions ?? {}
  const old = fromEsbuildOptions(config.optimizeDeps.esbuildOptions ?? {}, config.root, logger)
  const define = { ...old.transform?.define, ...own.transform?.define }
  return {
    ...old,
    ...own,
    resolve: { ...old.resolve, ...own.resolve },
    moduleTypes: { ...old.moduleTypes, ...own.moduleTypes },
    transform: { ...old.transform, ...own.transform, define },
    output: { ...old.output, ...own.output },
    plugins: await flattenPlugins([own.plugins, old.plugins]),
  }
}

/** The environment's own rules for resolving, which run natively. */
export function resolvingPlugins(environment: BaseEnvironment): [alias: Plugin, resolve: Plugin] {
  const config = environment.getTopLevelConfig()
  return [aliasPlugin(config), builtinResolvePlugin(config)]
}
