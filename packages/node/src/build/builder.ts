// Resolves the config for each environment, and decides the order in which they are built.
import type { RolldownOutput } from '../bundler/output/types.ts'
import { createBareContext } from '../config/hooks.ts'
import { resolveConfig } from '../config/resolve.ts'
import type { InlineConfig, ResolvedConfig } from '../config/types.ts'
import { getHookHandler } from '../plugin/hooks.ts'
import { hookResult } from '../plugin/stalls.ts'
import type { Plugin } from '../plugin/types.ts'
import type { BuildEnvironment } from './environment.ts'
import { buildEnvironment } from './run.ts'
import type { RolldownWatcher } from './watch/watcher.ts'

export type BuildResult = RolldownOutput | RolldownOutput[] | RolldownWatcher

export interface ViteBuilder {
  environments: Record<string, BuildEnvironment>
  config: ResolvedConfig
  /** Runs the `buildApp` hooks. If they build nothing, it builds every environment in turn. */
  buildApp(): Promise<void>
  build(environment: BuildEnvironment): Promise<BuildResult>
  /** Does nothing: the build analysis of Vite DevTools reads a trace that only Rolldown writes. */
  runDevTools(): Promise<void>
}

type Patch<Subject> = (subject: Subject) => void

function resolveForBuild(inline: InlineConfig, patchConfig: Patch<ResolvedConfig>, patchPlugins?: Patch<Plugin[]>) {
  return resolveConfig(inline, 'build', 'production', 'production', false, patchConfig, patchPlugins)
}

/** Plugins that predate environments read `config.build`. */
function showBuildOptionsOf(name: string, config: ResolvedConfig): void {
  const descriptors = Object.getOwnPropertyDescriptors(config.environments[name].build)
  Object.assign(config, { build: Object.defineProperties({}, descriptors) })
}

const mainEnvironment = (config: ResolvedConfig) => (config.build.ssr ? 'ssr' : 'client')

export async function createBuilder(inline: InlineConfig, singleEnvironment: boolean | null): Promise<ViteBuilder> {
  const isSingle = (config: ResolvedConfig) => singleEnvironment ?? !config.builder
  const config = await resolveForBuild(inline, (resolved) => {
    if (isSingle(resolved)) showBuildOptionsOf(mainEnvironment(resolved), resolved)
  })
  const environments: Record<string, BuildEnvironment> = {}
  for (const name of isSingle(config) ? [mainEnvironment(config)] : Object.keys(config.environments)) {
    const own = isSingle(config) || config.builder?.sharedConfigBuild ? config : await configFor(name, inline, config)
    environments[name] = await own.environments[name].build.createEnvironment(name, own)
    environments[name]._isHeld = !isSingle(config) || config.getSortedPlugins('buildApp').length > 0
    await environments[name].init()
  }
  const builder: ViteBuilder = {
    environments,
    config,
    buildApp: () => buildApp(builder),
    async build(environment) {
      const result = await buildEnvironment(environment)
      environment.isBuilt = true
      return result
    },
    runDevTools: async () => {},
  }
  return builder
}

/** The config again, with new instances of all plugins but the shared ones. */
function configFor(name: string, inline: InlineConfig, first: ResolvedConfig): Promise<ResolvedConfig> {
  const shared = first.plugins.filter((plugin) => first.builder?.sharedPlugins || plugin.sharedDuringBuild)
  return resolveForBuild(
    inline,
    (config) => showBuildOptionsOf(name, config),
    (plugins) => {
      for (const [index, plugin] of plugins.entries()) {
        const found = shared.findIndex((candidate) => candidate.name === plugin.name)
        if (found >= 0) plugins[index] = shared.splice(found, 1)[0]
      }
    },
  )
}

async function buildApp(builder: ViteBuilder): Promise<void> {
  const { config } = builder
  const plugins = config.getSortedPlugins('buildApp')
  const isPost = ({ buildApp: hook }: Plugin) => typeof hook === 'object' && hook.order === 'post'
  const runHooks = async (post: boolean) => {
    for (const plugin of plugins.filter((each) => isPost(each) === post)) {
      const result = getHookHandler(plugin.buildApp).call(createBareContext(config.logger, false), builder)
      await hookResult(result, plugin, 'buildApp')
    }
  }
  await runHooks(false)
  await config.builder?.buildApp(builder)
  await runHooks(true)
  const environments = Object.values(builder.environments)
  if (environments.some(({ isBuilt }) => isBuilt)) return
  for (const environment of environments) await builder.build(environment)
}
