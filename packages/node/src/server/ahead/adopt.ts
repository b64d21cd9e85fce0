// Makes a module that the engine has finished a part of the graph, as its transform would have.
import { ACCEPTS_SELF } from '../../../../client/src/packs/definition.ts'
import type { ModuleImport, NativeWalk, WalkedModule } from '../../addon/dev.ts'
import type { OptimizedDepInfo } from '../../optimizer/types.ts'
import { type ImportResolver, importResolverOf, type Link } from '../../plugins/dev/import-targets.ts'
import { MapChain } from '../container/map-chain.ts'
import type { DevEnvironment } from '../environment.ts'
import { checkModuleId } from '../gate.ts'
import type { EnvironmentModuleNode as Node } from '../graph/node.ts'
import { resultOfDraft } from '../transform/draft.ts'
import { finishMap } from '../transform/source-maps.ts'
import type { TransformResult } from '../types.ts'

export interface Arrival {
  module: WalkedModule
  /** From `start` on, they hold the module's source and then its function. */
  bytes: Buffer
  start: number
}

/** The link is not known without asking the plugins. */
const UNKNOWN = Symbol('unknown')

/** A failure is met again by the ordinary transform, which has the code to point at. */
const UNREPORTED = {
  error(error: unknown): never {
    throw error
  },
}

export class Adopter {
  private readonly environment: DevEnvironment
  private readonly native: NativeWalk
  private readonly resolver: ImportResolver
  /** Pre-bundled dependencies go by their names alone, whoever imports them. */
  private readonly bundled = new Map<string, { info: OptimizedDepInfo; link: Link }>()
  private refreshRuntime: Link | undefined

  constructor(environment: DevEnvironment, native: NativeWalk) {
    this.environment = environment
    this.native = native
    this.resolver = importResolverOf(environment)
  }

  /** Most modules need no hook at all, and are spared the promises too. */
  adopt(node: Node, arrival: Arrival): void {
    const { environment } = this
    const { module } = arrival
    if (environment._requests.has(node)) return
    if (!module.hasLoader && this.isAdmitted(module.id)) {
      const links = module.leads.map((_, index) => this.knownLink(module, index))
      if (!links.includes(UNKNOWN)) {
        const result = this.finish(node, arrival, links as (Link | undefined)[])
        return environment.moduleGraph.updateModuleTransformResult(node, result)
      }
    }
    environment._warmUp(node, async () => {
      const asked = module.leads.map((_, index) => this.askForLink(module, index))
      const links = await Promise.all(asked).catch(() => undefined)
      return links && this.finish(node, arrival, links)
    })
  }

  private isAdmitted(id: string): boolean {
    try {
      return !checkModuleId(this.environment.getTopLevelConfig(), id)
    } catch {
      return false
    }
  }

  private knownLink({ id, leads, linkage }: WalkedModule, index: number): Link | undefined | typeof UNKNOWN {
    const [lead, specifier] = [leads[index], linkage.imports[index]]
    if (typeof lead === 'string')
      return this.isBundledSource(specifier, lead) ? UNKNOWN : this.resolver.locate({ id: lead })
    const known = lead === null && this.bundled.get(specifier)
    if (known && known.info === this.bundleNamed(specifier)) return known.link
    if (this.resolver.isLeftAlone(specifier, id)) return undefined
    // This import is the footer's and not the author's, so once is enough.
    return (index === linkage.refresh?.[0] && this.refreshRuntime) || UNKNOWN
  }

  private async askForLink(module: WalkedModule, index: number): Promise<Link | undefined> {
    const known = this.knownLink(module, index)
    if (known !== UNKNOWN) return known
    const [lead, specifier] = [module.leads[index], module.linkage.imports[index]]
    const guess = Array.isArray(lead) && specifier[0] === '.' ? lead[0] : null
    const entry: ModuleImport = ['static', specifier, [0, 0, 0, 0, 0], [], guess]
    const link = await this.resolver.resolve(UNREPORTED, module.id, entry)
    const info = lead === null && this.bundleNamed(specifier)
    if (info && link?.node?.file === info.file) this.bundled.set(specifier, { info, link })
    if (index === module.linkage.refresh?.[0]) this.refreshRuntime = link
    return link
  }

  private bundleNamed(specifier: string): OptimizedDepInfo | undefined {
    const metadata = this.environment.depsOptimizer?.metadata
    return metadata && (metadata.optimized[specifier] ?? metadata.discovered[specifier])
  }

  /** `optimizeDeps.include` can name a linked package or an alias. */
  private isBundledSource(specifier: string, file: string): boolean {
    const all = specifier[0] === '.' ? undefined : this.environment.depsOptimizer?.metadata.depInfoList
    return all !== undefined && all.some(({ id, src }) => id === specifier || src === file)
  }

  private finish(node: Node, { module, bytes, start }: Arrival, given: (Link | undefined)[]): TransformResult {
    const { environment, native, resolver } = this
    const { id, linkage, likeNode, sizes } = module
    const links = given.map((link) => link && resolver.current(link))
    // The footer imports the module itself.
    if (linkage.refresh) links.push(resolver.locate({ id }))

    // The node is new, so it has no edges to lose.
    const imported = node.importedModules
    node.staticImportedUrls = new Set()
    for (const link of links) {
      if (!link?.node) continue
      imported.add(link.node)
      link.node.importers.add(node)
      node.staticImportedUrls.add(link.node.url)
    }
    node.isSelfAccepting = (linkage.flags & ACCEPTS_SELF) !== 0
    environment.pluginContainer._watch(id)
    for (const each of imported) if (each !== node) environment._warmUp(each)

    const middle = start + sizes[0]
    const text = {
      code: () => native.draft(id, bytes.toString('utf8', start, middle))!,
      specifiers: linkage.refresh ? [...linkage.imports, id] : linkage.imports,
      packed: { bytes, start: middle, end: middle + sizes[1], linkage },
      likeNode,
    }
    return resultOfDraft(environment, node, { text, links }, () => {
      const maps = new MapChain(id)
      maps.original = bytes.toString('utf8', start, middle)
      maps.add(native.map(id, maps.original))
      return finishMap(environment, id, maps.combine())
    })
  }
}
