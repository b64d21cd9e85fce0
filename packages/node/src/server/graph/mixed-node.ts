import type { CustomPluginOptions, ModuleInfo } from '../../plugin/types.ts'
import type { TransformResult } from '../types.ts'
import type { ModuleGraph } from './mixed.ts'
import type { EnvironmentModuleNode } from './node.ts'

type Node = EnvironmentModuleNode
type Links = 'importers' | 'importedModules' | 'acceptedHmrDeps'

/** A module's nodes in the client and SSR environments, seen as one. */
export class ModuleNode {
  /** @internal */
  _moduleGraph: ModuleGraph
  /** @internal */
  _clientModule: Node | undefined
  /** @internal */
  _ssrModule: Node | undefined

  constructor(moduleGraph: ModuleGraph, clientModule?: Node, ssrModule?: Node) {
    this._moduleGraph = moduleGraph
    this._clientModule = clientModule
    this._ssrModule = ssrModule
  }

  // These read the client's node first, and write to both. See the end of the file.
  declare url: string
  declare id: string | null
  declare file: string | null
  declare type: Node['type']
  declare isSelfAccepting: boolean | undefined
  declare acceptedHmrExports: Set<string> | null
  declare importedBindings: Map<string, Set<string>> | null

  get info(): ModuleInfo | undefined {
    const [client, ssr] = [this._clientModule?.info, this._ssrModule?.info]
    return client && ssr ? Object.create(client, { meta: { value: this.meta } }) : (client ?? ssr)
  }

  get meta(): CustomPluginOptions | undefined {
    const [client, ssr] = [this._clientModule?.meta, this._ssrModule?.meta]
    return client && ssr ? { ...ssr, ...client } : (client ?? ssr)
  }

  get importers(): Set<ModuleNode> {
    return this.linked('importers', this._clientModule, this._ssrModule)
  }

  get importedModules(): Set<ModuleNode> {
    return this.linked('importedModules', this._clientModule, this._ssrModule)
  }

  get clientImportedModules(): Set<ModuleNode> {
    return this.linked('importedModules', this._clientModule)
  }

  get ssrImportedModules(): Set<ModuleNode> {
    return this.linked('importedModules', this._ssrModule)
  }

  get acceptedHmrDeps(): Set<ModuleNode> {
    return this.linked('acceptedHmrDeps', this._clientModule)
  }

  get transformResult(): TransformResult | null {
    return this._clientModule?.transformResult ?? null
  }

  set transformResult(result: TransformResult | null) {
    if (this._clientModule) this._clientModule.transformResult = result
  }

  get ssrTransformResult(): TransformResult | null {
    return this._ssrModule?.transformResult ?? null
  }

  set ssrTransformResult(result: TransformResult | null) {
    if (this._ssrModule) this._ssrModule.transformResult = result
  }

  get ssrModule(): Node['ssrModule'] {
    return this._ssrModule?.ssrModule ?? null
  }

  get ssrError(): Error | null {
    return this._ssrModule?.ssrError ?? null
  }

  get lastHMRTimestamp(): number {
    return Math.max(this._clientModule?.lastHMRTimestamp ?? 0, this._ssrModule?.lastHMRTimestamp ?? 0)
  }

  set lastHMRTimestamp(time: number) {
    for (const node of [this._clientModule, this._ssrModule]) if (node) node.lastHMRTimestamp = time
  }

  get lastInvalidationTimestamp(): number {
    return Math.max(this._clientModule?.lastInvalidationTimestamp ?? 0, this._ssrModule?.lastInvalidationTimestamp ?? 0)
  }

  get invalidationState(): Node['invalidationState'] {
    return this._clientModule?.invalidationState
  }

  get ssrInvalidationState(): Node['invalidationState'] {
    return this._ssrModule?.invalidationState
  }

  private linked(links: Links, ...nodes: (Node | undefined)[]): Set<ModuleNode> {
    const all = nodes.flatMap((node) => [...(node?.[links] ?? [])])
    return new Set(all.map((node) => this._moduleGraph.getBackwardCompatibleModuleNode(node)))
  }
}

for (const field of [
  'url',
  'id',
  'file',
  'type',
  'isSelfAccepting',
  'acceptedHmrExports',
  'importedBindings',
] as const) {
  Object.defineProperty(ModuleNode.prototype, field, {
    get(this: ModuleNode) {
      return this._clientModule?.[field] ?? (this._ssrModule ?? this._clientModule)?.[field]
    },
    set(this: ModuleNode, value: unknown) {
      for (const node of [this._clientModule, this._ssrModule]) if (node) Reflect.set(node, field, value)
    },
  })
}
