import type { TransformResult } from '../types.ts'
import type { EnvironmentModuleGraph, ResolvedUrl } from './graph.ts'
import { ModuleNode } from './mixed-node.ts'
import { type EnvironmentModuleNode, nextTimestamp } from './node.ts'

export { ModuleNode }

type Node = EnvironmentModuleNode

/** `server.moduleGraph`: the client and SSR environments' graphs, seen as one. */
export class ModuleGraph {
  urlToModuleMap: Map<string, ModuleNode>
  idToModuleMap: Map<string, ModuleNode>
  etagToModuleMap: Map<string, ModuleNode>
  fileToModulesMap: Map<string, Set<ModuleNode>>
  /** @internal */
  _moduleGraphs: Record<'client' | 'ssr', () => EnvironmentModuleGraph>
  private readonly wrappers = new WeakMap<Node, ModuleNode>()

  constructor(moduleGraphs: Record<'client' | 'ssr', () => EnvironmentModuleGraph>) {
    this._moduleGraphs = moduleGraphs
    const nodeView = (name: 'urlToModuleMap' | 'idToModuleMap' | 'etagToModuleMap') =>
      new UnionMap<ModuleNode>(
        () => [this._client[name], this._ssr[name]],
        (key) => this.getBackwardCompatibleModuleNodeDual(this._client[name].get(key), this._ssr[name].get(key)),
        (key, { _clientModule, _ssrModule }) => {
          if (_clientModule) this._client[name].set(key, _clientModule)
          if (_ssrModule) this._ssr[name].set(key, _ssrModule)
        },
      )
    this.urlToModuleMap = nodeView('urlToModuleMap')
    this.idToModuleMap = nodeView('idToModuleMap')
    this.etagToModuleMap = nodeView('etagToModuleMap')
    this.fileToModulesMap = new UnionMap<Set<ModuleNode>>(
      () => [this._client.fileToModulesMap, this._ssr.fileToModulesMap],
      (file) => this.getModulesByFile(file),
      (file, modules) => {
        const own = (side: '_clientModule' | '_ssrModule') => new Set([...modules].flatMap((each) => each[side] ?? []))
        this._client.fileToModulesMap.set(file, own('_clientModule'))
        this._ssr.fileToModulesMap.set(file, own('_ssrModule'))
      },
    )
  }

  /** @internal */
  get _client(): EnvironmentModuleGraph {
    return this._moduleGraphs.client()
  }

  /** @internal */
  get _ssr(): EnvironmentModuleGraph {
    return this._moduleGraphs.ssr()
  }

  getModuleById(id: string): ModuleNode | undefined {
    return this.getBackwardCompatibleModuleNodeDual(this._client.getModuleById(id), this._ssr.getModuleById(id))
  }

  async getModuleByUrl(url: string, _ssr?: boolean): Promise<ModuleNode | undefined> {
    const [client, ssr] = await Promise.all([this._client.getModuleByUrl(url), this._ssr.getModuleByUrl(url)])
    return this.getBackwardCompatibleModuleNodeDual(client, ssr)
  }

  getModulesByFile(file: string): Set<ModuleNode> | undefined {
    const [client, ssr] = [this._client.getModulesByFile(file), this._ssr.getModulesByFile(file)]
    if (!client && !ssr) return undefined
    return new Set([...(client ?? []), ...(ssr ?? [])].map((node) => this.getBackwardCompatibleModuleNode(node)))
  }

  getModuleByEtag(etag: string): ModuleNode | undefined {
    const node = this._client.getModuleByEtag(etag)
    return node && this.getBackwardCompatibleModuleNode(node)
  }

  onFileChange(file: string): void {
    for (const graph of [this._client, this._ssr]) graph.onFileChange(file)
  }

  onFileDelete(file: string): void {
    for (const graph of [this._client, this._ssr]) graph.onFileDelete(file)
  }

  invalidateModule(
    module: ModuleNode,
    seen: Set<ModuleNode> = new Set(),
    timestamp: number = nextTimestamp(),
    isHmr = false,
    softInvalidate = false,
  ): void {
    for (const [side, graph] of [
      ['_clientModule', this._client],
      ['_ssrModule', this._ssr],
    ] as const) {
      const ownSeen = new Set([...seen].flatMap((each) => each[side] ?? []))
      if (module[side]) graph.invalidateModule(module[side], ownSeen, timestamp, isHmr, softInvalidate)
    }
  }

  invalidateAll(): void {
    for (const graph of [this._client, this._ssr]) graph.invalidateAll()
  }

  async ensureEntryFromUrl(url: string, ssr?: boolean, setIsSelfAccepting = true): Promise<ModuleNode> {
    const node = await (ssr ? this._ssr : this._client).ensureEntryFromUrl(url, setIsSelfAccepting)
    return this.getBackwardCompatibleModuleNode(node)
  }

  createFileOnlyEntry(file: string): ModuleNode {
    const [client, ssr] = [this._client.createFileOnlyEntry(file), this._ssr.createFileOnlyEntry(file)]
    return this.getBackwardCompatibleModuleNodeDual(client, ssr)!
  }

  resolveUrl(url: string, ssr?: boolean): Promise<ResolvedUrl> {
    return (ssr ? this._ssr : this._client).resolveUrl(url)
  }

  updateModuleTransformResult(module: ModuleNode, result: TransformResult | null, ssr?: boolean): void {
    const node = ssr ? module._ssrModule : module._clientModule
    if (node) (ssr ? this._ssr : this._client).updateModuleTransformResult(node, result)
  }

  getBackwardCompatibleModuleNode(node: Node): ModuleNode {
    const isClient = node.environment === 'client'
    const twin = node.id ? (isClient ? this._ssr : this._client).getModuleById(node.id) : undefined
    return isClient ? this.wrap(node, twin) : this.wrap(twin, node)
  }

  getBackwardCompatibleModuleNodeDual(client?: Node, ssr?: Node): ModuleNode | undefined {
    if (client && ssr) return this.wrap(client, ssr)
    return (client ?? ssr) && this.getBackwardCompatibleModuleNode((client ?? ssr)!)
  }

  /** A module keeps its wrapper when its second node appears, because plugins compare wrappers by identity. */
  private wrap(client: Node | undefined, ssr: Node | undefined): ModuleNode {
    const wrapper = this.wrappers.get(client!) ?? this.wrappers.get(ssr!) ?? new ModuleNode(this)
    if (client) this.wrappers.set((wrapper._clientModule = client), wrapper)
    if (ssr) this.wrappers.set((wrapper._ssrModule = ssr), wrapper)
    return wrapper
  }
}

/** A live view of several maps, with the keys of them all. */
class UnionMap<Value> implements Map<string, Value> {
  readonly [Symbol.toStringTag] = 'Map'
  readonly get: (key: string) => Value | undefined
  private readonly parts: () => Map<string, unknown>[]
  private readonly write: (key: string, value: Value) => void

  constructor(parts: UnionMap<Value>['parts'], get: UnionMap<Value>['get'], write: UnionMap<Value>['write']) {
    this.parts = parts
    this.get = get
    this.write = write
  }

  get size(): number {
    return this.snapshot().size
  }

  has(key: string): boolean {
    return this.parts().some((part) => part.has(key))
  }

  set(key: string, value: Value): this {
    this.write(key, value)
    return this
  }

  delete(key: string): boolean {
    return this.parts().filter((part) => part.delete(key)).length > 0
  }

  clear(): void {
    for (const part of this.parts()) part.clear()
  }

  keys(): MapIterator<string> {
    return this.snapshot().keys()
  }

  values(): MapIterator<Value> {
    return this.snapshot().values()
  }

  entries(): MapIterator<[string, Value]> {
    return this.snapshot().entries()
  }

  [Symbol.iterator](): MapIterator<[string, Value]> {
    return this.entries()
  }

  forEach(visit: (value: Value, key: string, map: Map<string, Value>) => void, self?: unknown): void {
    for (const [key, value] of this) visit.call(self, value, key, this)
  }

  private snapshot(): Map<string, Value> {
    return new Map(this.parts().flatMap((part) => [...part.keys()].map((key) => [key, this.get(key)!] as const)))
  }
}
