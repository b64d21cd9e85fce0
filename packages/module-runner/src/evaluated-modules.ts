import { normalizeModuleId, unwrapId, withoutQuery } from './ids.ts'
import { type DecodedMap, inlineMapOf } from './source-maps/decoded-map.ts'
import type { ResolvedResult, UserValue } from './types.ts'

export class EvaluatedModuleNode {
  id: string
  url: string
  file: string
  /** The ids of other modules. */
  importers: Set<string> = new Set()
  imports: Set<string> = new Set()
  /** Its run has ended, well or not. */
  evaluated = false
  meta: ResolvedResult | undefined
  promise: Promise<UserValue> | undefined
  /** There from the start of the run, for the sake of cycles. */
  exports: UserValue
  map: DecodedMap | undefined

  constructor(id: string, url: string) {
    this.id = id
    this.url = url
    this.file = withoutQuery(id)
  }
}

/** The modules that a runner has fetched, and what they evaluated to. */
export class EvaluatedModules {
  readonly idToModuleMap: Map<string, EvaluatedModuleNode> = new Map()
  readonly fileToModulesMap: Map<string, Set<EvaluatedModuleNode>> = new Map()
  readonly urlToIdModuleMap: Map<string, EvaluatedModuleNode> = new Map()
  /** The maps of removed modules whose functions may still be called. */
  readonly #retainedMaps = new Map<string, DecodedMap>()

  getModuleById(id: string): EvaluatedModuleNode | undefined {
    return this.idToModuleMap.get(id)
  }

  getModulesByFile(file: string): Set<EvaluatedModuleNode> | undefined {
    return this.fileToModulesMap.get(file)
  }

  getModuleByUrl(url: string): EvaluatedModuleNode | undefined {
    return this.urlToIdModuleMap.get(unwrapId(url))
  }

  ensureModule(id: string, url: string): EvaluatedModuleNode {
    const key = normalizeModuleId(id)
    let node = this.idToModuleMap.get(key)
    if (!node) {
      node = new EvaluatedModuleNode(key, url)
      this.idToModuleMap.set(key, node)
      this.fileToModulesMap.set(node.file, (this.fileToModulesMap.get(node.file) ?? new Set()).add(node))
    }
    this.urlToIdModuleMap.set(url, node)
    return node
  }

  /** Makes the next import run the module again. Its importers are kept: they still import it. */
  invalidateModule(node: EvaluatedModuleNode): void {
    node.evaluated = false
    node.meta = node.promise = node.exports = node.map = undefined
    node.imports.clear()
  }

  removeModule(node: EvaluatedModuleNode, options: { retainSourceMap?: boolean } = {}): void {
    const map = options.retainSourceMap && this.getModuleSourceMapById(node.id)
    if (map) this.#retainedMaps.set(node.id, map)
    else this.#retainedMaps.delete(node.id)
    for (const id of node.imports) this.getModuleById(id)?.importers.delete(node.id)
    for (const id of node.importers) this.getModuleById(id)?.imports.delete(node.id)
    for (const [url, other] of this.urlToIdModuleMap) if (other === node) this.urlToIdModuleMap.delete(url)
    const siblings = this.fileToModulesMap.get(node.file)
    if (siblings?.delete(node) && siblings.size === 0) this.fileToModulesMap.delete(node.file)
    this.idToModuleMap.delete(node.id)
  }

  getModuleSourceMapById(id: string): DecodedMap | null {
    const node = this.getModuleById(id)
    if (node?.meta && 'code' in node.meta) node.map ??= inlineMapOf(node.meta.code, node.file)
    return node?.map ?? this.#retainedMaps.get(id) ?? null
  }

  clear(): void {
    for (const map of [this.idToModuleMap, this.fileToModulesMap, this.urlToIdModuleMap, this.#retainedMaps])
      map.clear()
  }
}
