import { PartialEnvironment } from '../config/environment.ts'
import type { ResolvedConfig, ResolveFn } from '../config/types.ts'
import type { PluginContext } from '../plugin/types.ts'
import { applyAlias, findAlias } from './alias.ts'
import { nativeResolveOptions, resolverPerEnvironment } from './native.ts'
import type { ResolveOverrides } from './native.ts'

export type ResolveIdFn = (
  environment: PartialEnvironment,
  id: string,
  importer?: string,
  aliasOnly?: boolean,
) => Promise<string | undefined>

/** Resolves by aliases and the built-in rules alone, with no plugins: for imports in style sheets and the like. */
export function createIdResolver(_config: ResolvedConfig, options: ResolveOverrides = {}): ResolveIdFn {
  const resolverOf = resolverPerEnvironment((environment) => ({
    ...nativeResolveOptions(environment, options),
    externals: undefined,
    // A caller may keep this function for longer than a build.
    live: true,
  }))
  return async (environment, id, importer, aliasOnly) => {
    const resolve = (source: string, from = importer) =>
      aliasOnly ? undefined : resolverOf(environment).resolve(source, from, options.isRequire)
    const alias = findAlias(environment.config.resolve.alias, id)
    if (!alias) return resolve(id)?.id
    const aliased = applyAlias(alias, id)
    const custom = typeof alias.customResolver === 'function' ? alias.customResolver : alias.customResolver?.resolveId
    if (!custom) return resolve(aliased)?.id ?? aliased
    const context = { environment, resolve: async (source: string, from?: string) => resolve(source, from) ?? null }
    const result = await custom.call(context as unknown as PluginContext, aliased, importer, { isEntry: false })
    return (typeof result === 'object' ? result?.id : result) || resolve(id)?.id
  }
}

/** `config.createResolver`, which knows only the `client` and `ssr` environments. */
export function createConfigResolver(config: ResolvedConfig): ResolvedConfig['createResolver'] {
  return (options): ResolveFn => {
    const resolve = createIdResolver(config, options)
    const environments: Record<string, PartialEnvironment> = {}
    return (id, importer, aliasOnly, ssr) => {
      const name = ssr && config.environments.ssr ? 'ssr' : 'client'
      return resolve((environments[name] ??= new PartialEnvironment(name, config)), id, importer, aliasOnly)
    }
  }
}
