import { createHash } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { legacyAddonPath } from '../addon/legacy.ts'
import { vivaceVersion } from '../version.ts'
import { type LowerOptions, type Lowered, lower } from './lower.ts'

const digest = (...parts: string[]) =>
  parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex')

/** The lowered chunks of the last build, by their input. An entry that is missing or damaged is lowered again. */
export class LoweredChunks {
  readonly #folder: string | undefined
  readonly #used = new Set<string>()

  constructor(folder: string | undefined) {
    this.#folder = folder
  }

  async lower(source: string, fileName: string, options: LowerOptions): Promise<Lowered> {
    if (!this.#folder) return lower(source, fileName, options)
    const engine = `${vivaceVersion} ${fs.statSync(legacyAddonPath(), { throwIfNoEntry: false })?.size}`
    const key = digest(engine, JSON.stringify(options), source)
    const file = path.join(this.#folder, key)
    this.#used.add(key)
    const stored = await fs.promises.readFile(file, 'utf8').catch(() => '')
    const [checksum, json] = [stored.slice(0, key.length), stored.slice(key.length)]
    if (checksum === digest(json)) return JSON.parse(json)

    const lowered = await lower(source, fileName, options)
    const text = JSON.stringify(lowered)
    // A full or read-only disk costs only the next build's speed.
    await fs.promises
      .mkdir(this.#folder, { recursive: true })
      .then(() => fs.promises.writeFile(file, digest(text) + text))
      .catch(() => {})
    return lowered
  }

  /** Removes what this build did not use. */
  async prune(): Promise<void> {
    const folder = this.#folder
    if (!folder || this.#used.size === 0) return
    const stale = (await fs.promises.readdir(folder).catch(() => [])).filter((name) => !this.#used.has(name))
    await Promise.allSettled(stale.map((name) => fs.promises.rm(path.join(folder, name))))
    this.#used.clear()
  }
}
