import type { UserConfig } from './types.ts'

interface BundlerOptionsHolder {
  rollupOptions?: unknown
  rolldownOptions?: unknown
}

/** Makes `rollupOptions` a second name of `rolldownOptions`, which wins where both are set. */
export function linkBundlerOptions<Holder extends BundlerOptionsHolder>(holder: Holder): Holder {
  holder.rolldownOptions ??= holder.rollupOptions
  return Object.defineProperty(holder, 'rollupOptions', {
    enumerable: true,
    configurable: true,
    get: () => holder.rolldownOptions,
    set(value) {
      holder.rolldownOptions = value
    },
  })
}

/** Links the two names in every section that plugins write to, in copies of those sections. */
export function withLinkedSections<Config extends UserConfig>(config: Config): Config {
  const linked = {
    ...config,
    build: linkBundlerOptions({ ...config.build }),
    worker: linkBundlerOptions({ ...config.worker }),
    optimizeDeps: { ...config.optimizeDeps },
  }
  if (config.ssr) linked.ssr = { ...config.ssr, optimizeDeps: { ...config.ssr.optimizeDeps } }
  return withLinkedEnvironments(linked)
}

/** Any `config` hook may bring in an environment, whose options the next hook reads under either name. */
export function withLinkedEnvironments<Config extends UserConfig>(config: Config): Config {
  if (!config.environments) return config
  const isLinked = (build: object) => Object.getOwnPropertyDescriptor(build, 'rollupOptions')?.get
  const entries = Object.entries(config.environments).map(([name, options]) => [
    name,
    options?.build && !isLinked(options.build)
      ? { ...options, build: linkBundlerOptions({ ...options.build }) }
      : options,
  ])
  return { ...config, environments: Object.fromEntries(entries) }
}
