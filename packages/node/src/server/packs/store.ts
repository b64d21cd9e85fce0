// Which pack each module is in. A pack is named by its content and never changes, so browsers keep it.
import { createHash } from 'node:crypto'
import type { EnvironmentModuleNode as Node } from '../graph/node.ts'
import type { PackedModule } from './modules.ts'
import { type Entry, packMap, packText } from './text.ts'

/** Large enough to spare requests, and small enough that several are parsed at once. */
const PACK_BYTES = 1 << 20
/** Each reload after an edit adds a small pack. Past this many, they are joined. */
const MOST_PATCHES = 6
/** A page may still ask for files that a newer facade no longer lists. */
const RETIRED_PACKS = 8
const KEPT_STEPS = 4096

interface Pack {
  name: string
  entries: Entry[]
  /** How many of the entries are their module's current one. */
  current: number
  /** It holds later versions of modules that other packs have. */
  isPatch: boolean
}

const nameOf = (text: string | Buffer) => `${createHash('sha1').update(text).digest('base64url').slice(0, 16)}.js`

export class PackStore {
  private readonly registry: string
  private readonly entries = new WeakMap<Node, Entry & { pack?: Pack }>()
  private readonly packs = new Map<string, Pack>()
  private readonly retired: Pack[] = []
  private readonly steps = new Map<string, string>()

  constructor(registry: string) {
    this.registry = registry
  }

  /** The entry for a module as it is now. Its version tells the registry which of two definitions is the later. */
  entryOf(module: PackedModule, head: string): Entry {
    const earlier = this.entries.get(module.node)
    if (earlier?.module === module && earlier.head === head) return earlier
    if (earlier?.head === head && earlier.module.text.equals(module.text)) return Object.assign(earlier, { module })
    if (earlier) this.release(earlier)
    const entry = { module, head, version: earlier ? earlier.version + 1 : 0 }
    this.entries.set(module.node, entry)
    return entry
  }

  /** The names of the packs that hold the entries. Those that are in none yet go into new ones. */
  packsFor(entries: (Entry & { pack?: Pack })[]): string[] {
    const patches = new Set(entries.flatMap(({ pack }) => (pack?.isPatch ? pack : [])))
    if (patches.size > MOST_PATCHES) for (const entry of entries) if (entry.pack?.isPatch) this.release(entry)

    for (const isPatch of [false, true]) {
      let [members, size] = [[] as Entry[], 0]
      for (const entry of entries) {
        if (entry.pack || entry.version > 0 !== isPatch) continue
        members.push(entry)
        size += entry.module.text.length
        if (size < PACK_BYTES) continue
        this.addPack(members, isPatch)
        ;[members, size] = [[], 0]
      }
      if (members.length > 0) this.addPack(members, isPatch)
    }
    return [...new Set(entries.map(({ pack }) => pack!.name))]
  }

  addStep(text: string): string {
    const name = nameOf(text)
    this.steps.delete(name)
    this.steps.set(name, text)
    if (this.steps.size > KEPT_STEPS) this.steps.delete(this.steps.keys().next().value!)
    return name
  }

  /** A pack is joined anew for each request, which is rare, so that its modules are in memory only once. */
  textOf(name: string): string | Buffer | undefined {
    const pack = this.packs.get(name)
    return pack ? packText(this.registry, pack.entries, `\n//# sourceMappingURL=${name}.map`) : this.steps.get(name)
  }

  mapOf(name: string): string | undefined {
    const pack = this.packs.get(name)
    return pack && packMap(pack.entries)
  }

  private addPack(entries: (Entry & { pack?: Pack })[], isPatch: boolean): void {
    const pack = { name: nameOf(packText(this.registry, entries, '')), entries, current: entries.length, isPatch }
    this.packs.set(pack.name, pack)
    for (const entry of entries) entry.pack = pack
  }

  private release(entry: Entry & { pack?: Pack }): void {
    const { pack } = entry
    entry.pack = undefined
    if (!pack || --pack.current > 0 || this.retired.push(pack) <= RETIRED_PACKS) return
    const oldest = this.retired.shift()!
    if (this.packs.get(oldest.name) === oldest) this.packs.delete(oldest.name)
  }
}
