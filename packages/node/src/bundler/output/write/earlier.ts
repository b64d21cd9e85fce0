// What an output folder held when the build reached it. Files that plugins write there later are not part of it.
import fs from 'node:fs'
import path from 'node:path'

const stampOf = (stats: fs.Stats) => (stats.isDirectory() ? 'folder' : `${stats.ino} ${stats.ctimeMs} ${stats.size}`)
export const linkStat = (file: string): fs.Stats | undefined => fs.lstatSync(file, { throwIfNoEntry: false })
export const childrenOf = (folder: string): string[] => fs.readdirSync(folder).map((name) => folder + path.sep + name)

/** Links are entries like any other, and are never followed. */
export class EarlierFiles {
  #folder: string
  #stamps = new Map<string, string>()

  constructor(folder: string, spared: string[]) {
    this.#folder = folder
    const pending = fs.existsSync(folder) ? childrenOf(folder) : []
    for (const entry of pending) {
      const stats = spared.includes(entry) ? undefined : linkStat(entry)
      if (stats) this.#stamps.set(entry, stampOf(stats))
      if (stats?.isDirectory()) for (const child of childrenOf(entry)) pending.push(child)
    }
  }

  /** The files, and whole folders where possible, that are still as they were. */
  untouched(): string[] {
    return this.#stamps.size > 0 ? childrenOf(this.#folder).flatMap((entry) => this.#untouchedIn(entry)) : []
  }

  #untouchedIn(entry: string): string[] {
    const stats = this.#stamps.has(entry) ? linkStat(entry) : undefined
    if (!stats || stampOf(stats) !== this.#stamps.get(entry)) return []
    if (!stats.isDirectory()) return [entry]
    const children = childrenOf(entry)
    const found = children.flatMap((child) => this.#untouchedIn(child))
    return found.length === children.length && found.every((file, index) => file === children[index]) ? [entry] : found
  }
}
