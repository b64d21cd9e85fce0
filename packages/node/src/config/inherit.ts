import { mergeConfig } from './merge.ts'
import { linkBundlerOptions } from './twins.ts'
import type { EnvironmentOptions, UserConfig } from './types.ts'

/** What the top-level `ssr` option and its relatives say, as options of the `ssr` environment. */
function ssrShorthands({ ssr, server, build }: UserConfig): EnvironmentOptions {
  return {
    optimizeDeps: ssr?.optimizeDeps ?? {},
    resolve: { ...ssr?.resolve, external: ssr?.external, noExternal: ssr?.noExternal },
    dev: { warmup: server?.warmup?.ssrFiles },
    build: { emitAssets: build?.ssrEmitAssets },
  }
}

function inherited(config: UserConfig, name: string): EnvironmentOptions {
  const { define, resolve, dev, build, input, optimizeDeps, server } = config
  if (name === 'client') {
    const warmup = server?.warmup?.clientFiles
    return mergeConfig({ define, resolve, dev: { ...dev }, build, input, optimizeDeps }, { dev: { warmup } })
  }
  // Conditions and fields at the top level describe a browser.
  const shared = {
    define,
    resolve: { ...resolve, mainFields: undefined, conditions: undefined },
    dev: { ...dev, createEnvironment: undefined, warmup: undefined },
    build: { ...build, createEnvironment: undefined },
  }
  return name === 'ssr' ? mergeConfig(shared, ssrShorthands(config)) : shared
}

/** Each environment's options over those that it takes from the top level. */
export function inheritEnvironments(config: UserConfig, isBuild: boolean): Record<string, EnvironmentOptions> {
  const given = config.environments ?? {}
  // A plain build has no use for `ssr`, and a builder would build it.
  const addsSsr = !given.ssr && (!isBuild || config.ssr || config.build?.ssr)
  const implied = [...(given.client ? [] : ['client']), ...(addsSsr ? ['ssr'] : [])]
  const all: Record<string, EnvironmentOptions> = { ...Object.fromEntries(implied.map((name) => [name, {}])), ...given }
  const entries = Object.entries(all).map(([name, own]) => {
    const options: EnvironmentOptions = mergeConfig(inherited(config, name), own)
    // Sections are copied, so that a hook which edits one environment leaves the others alone.
    return [name, { ...options, build: linkBundlerOptions({ ...options.build }) }]
  })
  return Object.fromEntries(entries)
}
