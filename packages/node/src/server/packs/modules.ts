// Modules in their packed form, and the walk that collects all that one of them imports.
import { batched, devAddon, type Linkage } from '../../addon/dev.ts'
import type { ResolvedConfig } from '../../config/types.ts'
import { CLIENT_DIR, isInside, stripBase } from '../../paths/index.ts'
import type { DevEnvironment } from '../environment.ts'
import type { EnvironmentModuleNode as Node } from '../graph/node.ts'
import { storeOf } from '../store.ts'
import { transformNode } from '../transform/request.ts'
import { browserUrl, timestampOf } from '../transform/urls.ts'
import type { TransformResult } from '../types.ts'

export interface Dependency {
  /** As the module's code has it. */
  specifier: string
  /** Absent for what the graph does not know, such as another site's module. */
  node: Node | undefined
}

/** One version of a module, as a function. */
export interface PackedModule {
  node: Node
  /** Its URL with no timestamp. */
  key: string
  result: TransformResult
  text: Buffer
  linkage: Linkage
  dependencies: Dependency[]
}

/** The packed modules that a root imports, itself included. What is missing here is left to the browser's loader. */
export type Closure = Map<Node, PackedModule>

async function wrapAll(config: ResolvedConfig, codes: string[]) {
  const { functions, facts } = await devAddon().packModules(storeOf(config).use(), codes)
  let offset = 0
  return (JSON.parse(facts) as ([number, Linkage] | null)[]).map(
    (entry) => entry && { text: functions.subarray(offset, (offset += entry[0])), linkage: entry[1] },
  )
}

export class PackedModules {
  /** Modules that a browser has loaded as they are. Packing one would give it a second instance. */
  readonly plain = new Set<Node>()
  private readonly environment: DevEnvironment
  private readonly base: string
  private readonly versions = new WeakMap<TransformResult, PackedModule | null | Promise<PackedModule | null>>()
  private readonly eligible = new WeakMap<Node, boolean>()

  private readonly wrap = batched((codes: string[]) => wrapAll(this.environment.getTopLevelConfig(), codes))

  constructor(environment: DevEnvironment) {
    this.environment = environment
    this.base = environment.config.base
  }

  /** Bundled dependencies are few, large and cached for ever, and the client must outlive a broken pack. */
  isEligible(node: Node): boolean {
    let isEligible = this.eligible.get(node)
    if (isEligible === undefined) {
      const isBundled = this.environment.depsOptimizer?.isOptimizedDepFile(node.id!)
      this.eligible.set(node, (isEligible = node.type === 'js' && !isBundled && !isInside(CLIENT_DIR, node.file!)))
    }
    return isEligible && !this.plain.has(node)
  }

  /** The current version, if it is at hand. */
  peek(node: Node): PackedModule | null | undefined {
    const known = node.transformResult ? this.versions.get(node.transformResult) : undefined
    return known instanceof Promise ? undefined : known
  }

  /** The URL of the version that a module imports, in the one spelling that the registry knows. */
  urlOf({ specifier }: Dependency, target: PackedModule): string {
    const timestamp = timestampOf(specifier)
    return timestamp ? browserUrl(target.node.url, this.base, timestamp) : target.key
  }

  /** Follows the static imports that `follows` lets through. `onFound` is told how many modules have been met. */
  collect(
    root: Node,
    follows?: (dependency: Dependency) => boolean,
    onFound?: (count: number) => void,
  ): Promise<Closure> {
    const closure: Closure = new Map()
    const seen = new Set([root])
    let open = 0
    return new Promise((resolve) => {
      const enter = (module: PackedModule | null, pending: Node[]) => {
        if (module) closure.set(module.node, module)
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
          if (known !== undefined) enter(known, pending)
          else {
            open++
            void this.load(node).then((module) => (open--, visit(enter(module, []))))
          }
        }
        onFound?.(seen.size)
        if (open === 0) resolve(closure)
      }
      visit([root])
    })
  }

  /** A module that fails is left for the browser to ask for, which reports the error against that one file. */
  private async load(node: Node): Promise<PackedModule | null> {
    try {
      const result = await transformNode(this.environment, node)
      if (!this.versions.has(result)) this.versions.set(result, this.convert(node, result))
      return await this.versions.get(result)!
    } catch {
      return null
    }
  }

  private async convert(node: Node, result: TransformResult): Promise<PackedModule | null> {
    const { base, environment } = this
    const wrapped = await this.wrap(result.code)
    const locate = (specifier: string): Dependency => {
      const isOurs = specifier.startsWith(base) && !specifier.startsWith('//')
      return {
        specifier,
        node: isOurs
          ? environment.moduleGraph._nodeAt(base === '/' ? specifier : stripBase(specifier, base))
          : undefined,
      }
    }
    // A relative import that a late plugin added would start from the pack's URL.
    const isSound = wrapped && !wrapped.linkage.imports.some((specifier) => specifier[0] === '.')
    const module = isSound
      ? {
          node,
          key: browserUrl(node.url, base),
          result,
          text: wrapped.text,
          linkage: wrapped.linkage,
          dependencies: wrapped.linkage.imports.map(locate),
        }
      : null
    this.versions.set(result, module)
    return module
  }
}
