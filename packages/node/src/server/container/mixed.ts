import type * as Hooks from '../../plugin/types.ts'
import type { DevEnvironment } from '../environment.ts'
import type { EnvironmentPluginContainer, ResolveIdOptions } from './container.ts'

interface Side {
  ssr?: boolean
  environment?: DevEnvironment
}

/** `server.pluginContainer`: each call goes to the client's container, or with `ssr` to the server's. */
export class PluginContainer {
  private readonly environments: Record<string, DevEnvironment>

  constructor(environments: Record<string, DevEnvironment>) {
    this.environments = environments
  }

  get options(): Hooks.InputOptions {
    return this.pick().options
  }

  getModuleInfo(id: string): Hooks.ModuleInfo | null {
    const [client, ssr] = [this.pick().getModuleInfo(id), this.pick({ ssr: true }).getModuleInfo(id)]
    return client && ssr ? Object.create(client, { meta: { value: { ...ssr.meta, ...client.meta } } }) : (client ?? ssr)
  }

  buildStart(options?: Hooks.InputOptions): Promise<void> {
    return this.pick().buildStart(options)
  }

  watchChange(id: string, change: { event: Hooks.ChangeEvent }): Promise<void> {
    return this.pick().watchChange(id, change)
  }

  resolveId(id: string, importer?: string, options?: ResolveIdOptions & Side): Promise<Hooks.PartialResolvedId | null> {
    return this.pick(options).resolveId(id, importer, options)
  }

  load(id: string, options?: Side): Promise<Hooks.LoadResult | null> {
    return this.pick(options).load(id)
  }

  transform(
    code: string,
    id: string,
    options?: Side & { inMap?: Hooks.SourceDescription['map'] },
  ): ReturnType<EnvironmentPluginContainer['transform']> {
    return this.pick(options).transform(code, id, options)
  }

  /** The environments close their own containers. */
  async close(): Promise<void> {}

  private pick(side?: Side): EnvironmentPluginContainer {
    return (side?.environment ?? this.environments[side?.ssr ? 'ssr' : 'client']).pluginContainer
  }
}
