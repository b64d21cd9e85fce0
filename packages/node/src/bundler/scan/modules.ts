import type { Scanner } from '../../addon/scan.ts'
import type { CustomPluginOptions, ModuleInfo } from '../../plugin/types.ts'
import { fromEffects, toEffects, type ModuleFacts } from './protocol.ts'

/** What plugins see of the modules. Only `meta` lives here; the rest is fetched from the engine when it is read. */
export class Modules {
  /** Set once the scan has ended, after which an answer stays true. */
  settled = false
  readonly #scanner: Scanner
  readonly #onChange: () => void
  readonly #metas = new Map<string, CustomPluginOptions>()
  readonly #infos = new Map<string, ModuleInfo>()
  readonly #facts = new Map<string, ModuleFacts>()

  constructor(scanner: Scanner, onChange: () => void) {
    this.#scanner = scanner
    this.#onChange = onChange
  }

  metaOf(id: string): CustomPluginOptions {
    let meta = this.#metas.get(id)
    if (!meta) this.#metas.set(id, (meta = {}))
    return meta
  }

  /** Nothing if no plugin has touched it. */
  givenMeta(id: string): CustomPluginOptions | undefined {
    return this.#infos.get(id)?.meta ?? this.#metas.get(id)
  }

  /** The first resolution of a module gives it its `meta`. */
  seedMeta(id: string, meta: CustomPluginOptions | null | undefined): void {
    if (meta && !this.#metas.has(id)) this.#metas.set(id, { ...meta })
  }

  factsOf(id: string): ModuleFacts {
    const facts = this.#facts.get(id) ?? (JSON.parse(this.#scanner.moduleInfo(id)) as ModuleFacts)
    if (this.settled) this.#facts.set(id, facts)
    return facts
  }

  infoOf(id: string): ModuleInfo | null {
    if (!this.#infos.has(id) && typeof id === 'string' && this.#scanner.hasModule(id)) {
      this.#infos.set(id, this.#createInfo(id))
    }
    return this.#infos.get(id) ?? null
  }

  #createInfo(id: string): ModuleInfo {
    const facts = () => this.factsOf(id)
    const scanner = this.#scanner
    const changed = () => {
      this.#facts.delete(id)
      this.#onChange()
    }
    let code: string | null = null
    return {
      id,
      meta: this.metaOf(id),
      get code() {
        return (code ??= scanner.moduleCode(id))
      },
      get isEntry() {
        return facts().isEntry
      },
      get isExternal() {
        return facts().external !== null
      },
      get importers() {
        return facts().importers
      },
      get dynamicImporters() {
        return facts().dynamicImporters
      },
      get importedIds() {
        return facts().importedIds
      },
      get dynamicallyImportedIds() {
        return facts().dynamicallyImportedIds
      },
      get exports() {
        return facts().exports
      },
      get hasDefaultExport() {
        const { isCommonjs, exports } = facts()
        return isCommonjs === null ? null : exports.includes('default')
      },
      get inputFormat() {
        const { isCommonjs } = facts()
        return isCommonjs === null ? 'unknown' : isCommonjs ? 'cjs' : 'es'
      },
      get moduleSideEffects() {
        return fromEffects(facts().sideEffects) ?? true
      },
      set moduleSideEffects(value) {
        scanner.setSideEffects(id, JSON.stringify(toEffects(value) ?? 'true'))
        changed()
      },
    }
  }
}
