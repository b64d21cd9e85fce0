// Modules in their packed form, and the walk that collects all that one of them imports.
import { WHOLE } from '../../../../client/src/packs/definition.ts'
import { batched, devAddon, type Linkage, type PackedText } from '../../addon/dev.ts'
import { importsLikeNode } from '../../optimizer/interop.ts'
import { CLIENT_DIR, isInside, stripBase } from '../../paths/index.ts'
import { importResolverOf, type Link } from '../../plugins/dev/import-targets.ts'
import type { DevEnvironment } from '../environment.ts'
import type { EnvironmentModuleNode as Node } from '../graph/node.ts'
import { storeOf } from '../store.ts'
import { type Draft, type DraftText, linksBySpecifier } from '../transform/draft.ts'
import { draftOf } from '../transform/lazy-result.ts'
import { transformNode } from '../transform/request.ts'
import { browserUrl, timestampOf } from '../transform/urls.ts'
import type { TransformResult } from '../types.ts'

/** It has no node if the graph does not know it, as with another site's module. */
export type Dependency = Omit<Link, 'url'>

/** One version of a module, as a function. */
export interface PackedModule {
  node: Node
  /** Its URL with no timestamp. */
  key: string
  result: TransformResult
  /** What the function was made from, unless that is the result's code. */
  draft: DraftText | undefined
  text: PackedText
  linkage: Linkage
  dependencies: Dependency[]
}

/** The packed modules that a root imports, itself included. What is missing here is left to the browser's loader. */
export type Closure = Map<Node, PackedModule>

export interface Collected {
  closure: Closure
  /** Modules that failed or cannot be packed. */
  refused: Node[]
}

/** What packs know of a node. */
export interface PackState {
  isEligible: boolean
  /** Some graph has needed its functions before it ran. That holds from then on, so that its text stays the same. */
  isHoisted: boolean
  /** The result that `version` was made from. */
  result: TransformResult | undefined
  version: PackedModule | null | Promise<PackedModule | null>
}

export class PackedModules {
  /** Modules that a browser has loaded as they are. Packing one would give it a second instance. */
  readonly plain = new Set<Node>()
  private readonly environment: DevEnvironment
  private readonly base: string
  private readonly wrapFinished = batched((codes: string[]) => this.wrapAll(codes, null))
  private readonly wrapDraft = batched((codes: string[]) => this.wrapAll(codes, this.clientUrl))

  constructor(environment: DevEnvironment) {
    this.environment = environment
    this.base = environment.config.base
  }

  get clientUrl(): string {
    return importResolverOf(this.environment).clientUrl
  }

  isEligible(node: Node): boolean {
    return this.stateOf(node).isEligible && !this.plain.has(node)
  }

  /** The current version, if it is at hand. */
  peek(node: Node): PackedModule | null | undefined {
    const [state, result] = [this.stateOf(node), node.transformResult]
    if (result && state.result !== result) {
      const draft = draftOf(result)
      const module = draft?.text.packed ? this.fromDraft(node, result, draft) : undefined
      if (module) Object.assign(state, { result, version: module })
    }
    return state.result !== result || state.version instanceof Promise ? undefined : state.version
  }

  /** The URL of the version that a module imports, in the one spelling that the registry knows. */
  urlOf({ timestamp }: Dependency, target: PackedModule): string {
    return timestamp ? browserUrl(target.node.url, this.base, timestamp) : target.key
  }

  /** Follows the static imports that `follows` lets through. */
  collect(root: Node, follows?: (dependency: Dependency) => boolean): Promise<Collected> {
    const found: Collected = { closure: new Map(), refused: [] }
    const seen = new Set([root])
    let open = 0
    return new Promise((resolve) => {
      const enter = (entered: Node, module: PackedModule | null, pending: Node[]) => {
        if (module) found.closure.set(entered, module)
        else found.refused.push(entered)
        for (const dependency of module?.dependencies ?? []) {
          const { node } = dependency
          if (!node || seen.has(node) || !this.isEligible(node) || follows?.(dependency) === false) continue
          seen.add(node)
          pending.push(node)
        }
        return pending
      }
      const visit = (pending: Node[]) => {
        for (const node of pending) {
          const known = this.peek(node)
          if (known !== undefined) enter(node, known, pending)
          else {
            open++
            void this.load(node).then((module) => (open--, visit(enter(node, module, []))))
          }
        }
        if (open === 0) resolve(found)
      }
      visit([root])
    })
  }

  /** Bundled dependencies are few, large and cached for ever, and the client must outlive a broken pack. */
  private stateOf(node: Node): PackState {
    if (node._packs) return node._packs
    const isBundled = this.environment.depsOptimizer?.isOptimizedDepFile(node.id!)
    const isEligible = node.type === 'js' && !isBundled && !isInside(CLIENT_DIR, node.file!)
    return (node._packs = { isEligible, isHoisted: false, result: undefined, version: null })
  }

  /** A module that fails is left for the browser to ask for, which reports the error against that one file. */
  private async load(node: Node): Promise<PackedModule | null> {
    const { environment } = this
    try {
      while (environment._walk?.has(node)) await environment._walk.running
      const [state, result] = [this.stateOf(node), await transformNode(environment, node)]
      if (state.result === result) return await state.version
      const converting = this.convert(node, result)
      Object.assign(state, { result, version: converting })
      const module = await converting
      if (state.result === result) state.version = module
      return module
    } catch {
      return null
    }
  }

  private async convert(node: Node, result: TransformResult): Promise<PackedModule | null> {
    const draft = draftOf(result)
    if (draft && draft.text.packed === undefined) draft.text.packed = await this.wrapDraft(draft.text.code())
    const drafted = draft?.text.packed && this.fromDraft(node, result, draft)
    if (drafted) return drafted

    const { base, environment } = this
    const text = await this.wrapFinished(result.code)
    // A relative import that a late plugin added would start from the pack's URL.
    if (!text || text.linkage.imports.some((specifier) => specifier[0] === '.')) return null
    const dependencies = text.linkage.imports.map((specifier) => {
      const isOurs = specifier.startsWith(base) && !specifier.startsWith('//')
      const url = isOurs && (base === '/' ? specifier : stripBase(specifier, base))
      return {
        specifier,
        timestamp: timestampOf(specifier),
        node: url ? environment.moduleGraph._nodeAt(url) : undefined,
      }
    })
    return {
      node,
      key: browserUrl(node.url, base),
      result,
      draft: undefined,
      text,
      linkage: text.linkage,
      dependencies,
    }
  }

  /** Gives nothing where only the statements that import analysis writes for CommonJS will do. */
  private fromDraft(node: Node, result: TransformResult, draft: Draft): PackedModule | undefined {
    const text = draft.text.packed!
    const { linkage } = text
    const { specifiers } = draft.text
    const isAligned = linkage.imports.every((specifier, index) => specifier === specifiers[index])
    const links = isAligned ? undefined : linksBySpecifier(draft)
    const dependencies = linkage.imports.map(
      (specifier, index): Dependency =>
        (links ? links.get(specifier) : draft.links[index]) ?? { specifier, timestamp: 0 },
    )
    for (let index = 0; index < dependencies.length; index++) {
      if (!dependencies[index].needsInterop) continue
      if (this.stateOf(dependencies[index].node!).isEligible || linkage.stars.includes(index)) return undefined
      // One object cannot be both the namespace and the values that were read from it.
      const names = linkage.wanted[index]
      if (names.includes(WHOLE) && names.some((name) => name !== WHOLE)) return undefined
      draft.text.likeNode ??= importsLikeNode(this.environment, node.id!)
    }
    const key =
      node._link?.url === node.url && !node._link.timestamp ? node._link.specifier : browserUrl(node.url, this.base)
    return { node, key, result, draft: draft.text, text, linkage, dependencies }
  }

  private async wrapAll(codes: string[], clientUrl: string | null): Promise<(PackedText | null)[]> {
    const store = storeOf(this.environment.getTopLevelConfig()).use()
    const { functions: bytes, facts } = await devAddon().packModules(store, codes, clientUrl)
    let offset = 0
    return (JSON.parse(facts) as ([number, Linkage] | null)[]).map(
      (entry) => entry && { bytes, start: offset, end: (offset += entry[0]), linkage: entry[1] },
    )
  }
}
