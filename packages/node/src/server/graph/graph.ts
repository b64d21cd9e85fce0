import path from 'node:path'
import { cleanUrl, fsUrl, normalizePath, removeTimestampQuery } from '../../paths/index.ts'
import type { CustomPluginOptions, PartialResolvedId } from '../../plugin/types.ts'
import { graphUrl, plainUrl } from '../transform/urls.ts'
import type { TransformResult } from '../types.ts'
import { EnvironmentModuleNode, nextTimestamp } from './node.ts'

type Node = EnvironmentModuleNode
export type ResolvedUrl = [url: string, resolvedId: string, meta: CustomPluginOptions | null | undefined]

export class EnvironmentModuleGraph {
  environment: string
  urlToModuleMap = new Map<string, Node>()
  idToModuleMap = new Map<string, Node>()
  etagToModuleMap = new Map<string, Node>()
  /** One file gives several modules when queries differ. */
  fileToModulesMap = new Map<string, Set<Node>>()
  /** @internal URLs as they were asked for, perhaps without an extension. */
  _unresolvedUrlToModuleMap = new Map<string, Node>()
  /** @internal Modules with an import that a new file may satisfy. */
  _hasResolveFailedErrorModules = new Set<Node>()
  /** @internal */
  _resolveId: (url: string) => Promise<PartialResolvedId | null>

  constructor(environment: string, resolveId: (url: string) => Promise<PartialResolvedId | null>) {
    this.environment = environment
    this._resolveId = resolveId
  }

  async getModuleByUrl(rawUrl: string): Promise<Node | undefined> {
    const url = plainUrl(rawUrl)
    return this._unresolvedUrlToModuleMap.get(url) ?? this.urlToModuleMap.get((await this.resolveUrl(url))[0])
  }

  /** @internal The module that a browser knows by this URL, less the base. */
  _nodeAt(requested: string): Node | undefined {
    const url = graphUrl(requested)
    return this._unresolvedUrlToModuleMap.get(url) ?? this.urlToModuleMap.get(url)
  }

  getModuleById(id: string): Node | undefined {
    return this.idToModuleMap.get(removeTimestampQuery(id))
  }

  getModulesByFile(file: string): Set<Node> | undefined {
    return this.fileToModulesMap.get(file)
  }

  getModuleByEtag(etag: string): Node | undefined {
    return this.etagToModuleMap.get(etag)
  }

  /** Gives the URL the extension of the file that it resolves to, so that both spellings are one module. */
  async resolveUrl(rawUrl: string): Promise<ResolvedUrl> {
    const url = plainUrl(rawUrl)
    const known = this._unresolvedUrlToModuleMap.get(url)
    if (known?.id) return [known.url, known.id, known.meta]
    const resolved = await this._resolveId(url)
    const id = resolved?.id || url
    return [withExtensionOf(url, id), id, resolved?.meta]
  }

  async ensureEntryFromUrl(rawUrl: string, setIsSelfAccepting = true): Promise<Node> {
    const url = plainUrl(rawUrl)
    const known = this._unresolvedUrlToModuleMap.get(url)
    return known ?? this._ensureEntry(url, (await this._resolveId(url)) ?? { id: url }, setIsSelfAccepting)
  }

  /** @internal `ensureEntryFromUrl` for a plain URL that is already resolved. */
  _ensureEntry(rawUrl: string, { id, meta }: PartialResolvedId, setIsSelfAccepting: boolean): Node {
    let node = this.idToModuleMap.get(id)
    if (node && this._unresolvedUrlToModuleMap.get(rawUrl) === node) return node
    const url = withExtensionOf(rawUrl, id)
    if (!node) {
      node = new EnvironmentModuleNode(url, this.environment, setIsSelfAccepting)
      if (meta) node.meta = meta
      node.id = id
      this.idToModuleMap.set(id, node)
      this.attachToFile(node, cleanUrl(id))
    }
    this.urlToModuleMap.set(url, node)
    this._unresolvedUrlToModuleMap.set(rawUrl, node)
    return node
  }

  /** @internal Takes back an entry whose URL turned out to name no module. */
  _discard(rawUrl: string, node: Node): void {
    this._unresolvedUrlToModuleMap.delete(rawUrl)
    // A browser has the module's earlier URLs, so a file that comes back must not start with the first again.
    if (node.importers.size > 0 || node.lastHMRTimestamp > 0) return
    this.urlToModuleMap.delete(node.url)
    this.idToModuleMap.delete(node.id!)
    const siblings = this.fileToModulesMap.get(node.file!)
    if (siblings?.delete(node) && siblings.size === 0) this.fileToModulesMap.delete(node.file!)
  }

  /** A node for a file that has no URL of its own, such as a Sass partial, so that its changes reach importers. */
  createFileOnlyEntry(rawFile: string): Node {
    const file = normalizePath(rawFile)
    const url = fsUrl(file)
    for (const node of this.fileToModulesMap.get(file) ?? []) if (node.type === 'asset' && node.url === url) return node
    const node = new EnvironmentModuleNode(url, this.environment)
    node.type = 'asset'
    this.attachToFile(node, file)
    return node
  }

  /** Records what a module imports and accepts. Gives the modules that lost their last importer, if any did. */
  async updateModuleInfo(
    node: Node,
    importedModules: Set<string | Node>,
    importedBindings: Map<string, Set<string>> | null,
    acceptedModules: Set<string | Node>,
    acceptedExports: Set<string> | null,
    isSelfAccepting: boolean,
    staticImportedUrls?: Set<string>,
  ): Promise<Set<Node> | undefined> {
    const nodesOf = async (entries: Set<string | Node>) =>
      new Set(
        await Promise.all(
          [...entries].map((each) => (typeof each === 'string' ? this.ensureEntryFromUrl(each) : each)),
        ),
      )
    const [imported, acceptedHmrDeps] = await Promise.all([nodesOf(importedModules), nodesOf(acceptedModules)])
    Object.assign(node, { acceptedHmrDeps, acceptedHmrExports: acceptedExports, importedBindings })
    Object.assign(node, { isSelfAccepting, staticImportedUrls })
    return this._setImports(node, imported)
  }

  /** @internal Makes a change to the file reach the module, until the module is next analysed. */
  _addImport(node: Node, file: string): void {
    if (!path.isAbsolute(file)) return
    const entry = this.createFileOnlyEntry(file)
    node.importedModules.add(entry)
    entry.importers.add(node)
  }

  /** @internal */
  _setImports(node: Node, imported: Set<Node>): Set<Node> | undefined {
    let orphans: Set<Node> | undefined
    for (const dependency of imported) dependency.importers.add(node)
    for (const dependency of node.importedModules) {
      if (imported.has(dependency)) continue
      dependency.importers.delete(node)
      // Fast Refresh makes a module import itself, which does not keep it in use.
      const isUsed = dependency.importers.size > Number(dependency.importers.has(dependency))
      if (!isUsed && dependency.type !== 'asset') (orphans ??= new Set()).add(dependency)
    }
    node.importedModules = imported
    return orphans
  }

  updateModuleTransformResult(node: Node, result: TransformResult | null): void {
    if (this.environment === 'client' && node.transformResult) {
      const etag = knownEtag(node.transformResult)
      if (etag) this.etagToModuleMap.delete(etag)
    }
    node.transformResult = result
    if (result) this._indexEtag(node)
  }

  /** @internal ETags are worked out when a module is first sent, and are indexed then. */
  _indexEtag(node: Node): void {
    const etag = this.environment === 'client' && node.transformResult && knownEtag(node.transformResult)
    if (etag) this.etagToModuleMap.set(etag, node)
  }

  onFileChange(file: string): void {
    const seen = new Set<Node>()
    for (const node of this.getModulesByFile(file) ?? []) this.invalidateModule(node, seen)
  }

  onFileDelete(file: string): void {
    for (const node of this.getModulesByFile(file) ?? []) {
      for (const dependency of node.importedModules) dependency.importers.delete(node)
      // Their imports may now fail, or find another file.
      for (const importer of node.importers) this.invalidateModule(importer)
      for (const [url, other] of this._unresolvedUrlToModuleMap) {
        if (other === node && url !== node.url) this._unresolvedUrlToModuleMap.delete(url)
      }
    }
    this.onFileChange(file)
  }

  /**
   * Drops a module's result, and those of its importers up to where the update is accepted. An importer that
   * only names the module in an `import` statement keeps its result, to be given new URLs later.
   */
  invalidateModule(
    start: Node,
    seen: Set<Node> = new Set(),
    timestamp: number = nextTimestamp(),
    isHmr = false,
    softInvalidate = false,
  ): void {
    const pending: [Node, boolean][] = [[start, softInvalidate]]
    for (const [node, soft] of pending) {
      const before = node.invalidationState
      node.invalidationState = soft ? (before ?? node.transformResult ?? 'HARD_INVALIDATED') : 'HARD_INVALIDATED'
      if (seen.has(node) && before === node.invalidationState) continue
      seen.add(node)

      if (isHmr) Object.assign(node, { lastHMRTimestamp: timestamp, lastHMRInvalidationReceived: false })
      else node.lastInvalidationTimestamp = timestamp
      node._revision++
      this.updateModuleTransformResult(node, null)
      node.ssrModule = node.ssrError = null
      this._hasResolveFailedErrorModules.delete(node)

      for (const importer of node.importers) {
        if (importer.acceptedHmrDeps.has(node)) continue
        const isImported = node.type === 'js' && Boolean(importer.staticImportedUrls?.has(node.url))
        pending.push([importer, importer.type === 'js' && (soft || isImported)])
      }
    }
  }

  invalidateAll(): void {
    const [seen, timestamp] = [new Set<Node>(), nextTimestamp()]
    for (const node of this.idToModuleMap.values()) this.invalidateModule(node, seen, timestamp)
  }

  private attachToFile(node: Node, file: string): void {
    node.file = file
    const siblings = this.fileToModulesMap.get(file)
    if (siblings) siblings.add(node)
    else this.fileToModulesMap.set(file, new Set([node]))
  }
}

/** Reads the ETag only if that costs nothing. */
function knownEtag(result: TransformResult): string | undefined {
  return Object.getOwnPropertyDescriptor(result, 'etag')?.value
}

function withExtensionOf(url: string, id: string): string {
  if (id.endsWith(url) || url[0] === '\0' || url.startsWith('virtual:')) return url
  const pathname = cleanUrl(url)
  const extension = path.extname(cleanUrl(id))
  return pathname.endsWith(extension) ? url : pathname + extension + url.slice(pathname.length)
}
