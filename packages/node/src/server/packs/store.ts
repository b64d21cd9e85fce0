// Which pack each module is in. A pack is named by its content and never changes, so browsers keep it.
import { createHash } from 'node:crypto'
import fs from 'node:fs'
import type { PackedText } from '../../addon/dev.ts'
import { CLIENT_DIR } from '../../paths/index.ts'
import type { PackedModule } from './modules.ts'
import { type Entry, type Frame, packMap, packText } from './text.ts'

/** Large enough to spare requests, and small enough that several are parsed at once. */
const PACK_BYTES = 1 << 20
/** Each reload after an edit adds a small pack. Past this many, they are joined. */
const MOST_PATCHES = 6
/** A page may still ask for files that a newer facade no longer lists. */
const RETIRED_PACKS = 8
const KEPT_STEPS = 4096

interface Pack {
  name: string
  text: Buffer
  entries: Entry[]
  /** How many of the entries are their module's current one. */
  current: number
  /** It holds later versions of modules that other packs have. */
  isPatch: boolean
}

type Placed = Entry & { pack?: Pack }

const bytesOf = ({ bytes, start, end }: PackedText) => bytes.subarray(start, end)
const nameOf = (text: string | Buffer) => `${createHash('sha1').update(text).digest('base64url').slice(0, 16)}.js`

let registry: { name: string; text: Buffer } | undefined

export function registryFile(): { name: string; text: Buffer } {
  if (registry) return registry
  const text = fs.readFileSync(`${CLIENT_DIR}/packs.mjs`)
  return (registry = { name: `registry-${nameOf(text)}`, text })
}

export class PackStore {
  private readonly frame: Frame
  private readonly entries = new Map<string, Placed>()
  private readonly packs = new Map<string, Pack>()
  private readonly retired: Pack[] = []
  private readonly steps = new Map<string, string>()

  constructor(frame: Frame) {
    this.frame = frame
  }

  /** The entry for a module as it is now. Its version tells the registry which of two definitions is the later. */
  entryOf(module: PackedModule, imports: string[]): Entry {
    const earlier = this.entries.get(module.key)
    const isPlain = module.linkage.opening > 0 && !module.node._packs!.isHoisted
    if (earlier?.isPlain === isPlain && isSame(earlier, module, imports)) return Object.assign(earlier, { module })
    if (earlier) this.release(earlier)
    const entry = { module, imports, isPlain, version: earlier ? earlier.version + 1 : 0, pack: undefined }
    this.entries.set(module.key, entry)
    return entry
  }

  /** The names of the packs that hold the entries. Those that are in none yet go into new ones. */
  packsFor(entries: Placed[]): string[] {
    const patches = new Set(entries.filter(({ pack }) => pack?.isPatch).map(({ pack }) => pack))
    if (patches.size > MOST_PATCHES) for (const entry of entries) if (entry.pack?.isPatch) this.release(entry)

    for (const isPatch of [false, true]) {
      let [members, size] = [[] as Entry[], 0]
      for (const entry of entries) {
        if (entry.pack || entry.version > 0 !== isPatch) continue
        members.push(entry)
        size += entry.module.text.end - entry.module.text.start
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

  textOf(name: string): string | Buffer | undefined {
    if (name === registryFile().name) return registryFile().text
    return this.packs.get(name)?.text ?? this.steps.get(name)
  }

  mapOf(name: string): string | undefined {
    const pack = this.packs.get(name)
    return pack && packMap(this.frame, pack.entries)
  }

  private addPack(entries: Placed[], isPatch: boolean): void {
    // The text ends with its own name, which is written over a blank of that length.
    const text = packText(this.frame, entries, `\n//# sourceMappingURL=${nameOf('')}.map`)
    const name = nameOf(text)
    text.write(name, text.length - `${name}.map`.length)
    const pack = { name, text, entries, current: entries.length, isPatch }
    this.packs.set(name, pack)
    for (const entry of entries) entry.pack = pack
  }

  private release(entry: Placed): void {
    const { pack } = entry
    entry.pack = undefined
    if (!pack || --pack.current > 0 || this.retired.push(pack) <= RETIRED_PACKS) return
    const oldest = this.retired.shift()!
    if (this.packs.get(oldest.name) === oldest) this.packs.delete(oldest.name)
  }
}

function isSame(earlier: Entry, { text, linkage }: PackedModule, imports: string[]): boolean {
  if (earlier.imports.length !== imports.length || earlier.imports.some((each, index) => each !== imports[index]))
    return false
  const before = earlier.module
  if (before.text === text) return true
  return JSON.stringify(before.linkage) === JSON.stringify(linkage) && bytesOf(before.text).equals(bytesOf(text))
}
