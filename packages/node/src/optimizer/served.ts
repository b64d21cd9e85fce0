// The text and the source map of a bundled file, as the server sends them.
import fs from 'node:fs/promises'
import path from 'node:path'
import type { BaseEnvironment } from '../config/environment.ts'
import type { SourceDescription } from '../plugin/types.ts'
import { isUnchanged } from './store.ts'
import type { Layer, Store } from './store.ts'

/** Up to this many bytes in a layer, its maps cost too little to be worth a request of their own. */
const INLINE_MAPS_LIMIT = 100_000

export class ServedFiles {
  #environment: BaseEnvironment
  #store: Store
  /** Files on their way through the plugins. */
  #loaded = new Map<string, string>()
  #made = new Map<Layer, Promise<Map<string, string>>>()

  constructor(environment: BaseEnvironment, store: Store) {
    this.#environment = environment
    this.#store = store
  }

  async source(file: string): Promise<SourceDescription | undefined> {
    const { code: held, folder } = this.#store
    const code = held.get(file)?.toString()
    if (code === undefined) return undefined
    const sizes = this.#layerOf(file)?.shared.files.map((name) => held.get(`${folder}/${name}`)?.length ?? 0) ?? []
    const isSmall = sizes.reduce((sum, size) => sum + size, 0) <= INLINE_MAPS_LIMIT
    const map = isSmall ? await this.map(file) : undefined
    if (map) return { code: code.slice(0, code.lastIndexOf('//# sourceMappingURL=')), map: JSON.parse(map) }
    this.#loaded.set(file, code)
    // The code links to its map, which the browser fetches only if its tools are open.
    return { code, map: { mappings: '' } }
  }

  /** The bundler puts static imports first, so the rest of a file that no plugin changed need not be parsed. */
  importingPart(file: string, code: string): string {
    const isUntouched = this.#loaded.get(file) === code
    this.#loaded.delete(file)
    if (!isUntouched || code.includes('import(') || code.includes('import.meta')) return code
    const [head] = /^(?:import .*\n)*/.exec(code)!
    return /^(?:import |export .* from ")/m.test(code.slice(head.length)) ? code : head
  }

  async map(file: string): Promise<string | undefined> {
    const layer = this.#layerOf(file)
    if (layer?.maps === 'written') return fs.readFile(`${file}.map`, 'utf8').catch(() => undefined)
    if (layer?.maps !== 'on-demand') return undefined
    if (!this.#made.has(layer)) this.#made.set(layer, this.#make(layer))
    return (await this.#made.get(layer))?.get(path.basename(file))
  }

  async #make(layer: Layer): Promise<Map<string, string>> {
    // Sources that were edited since would give a map of other code.
    if (!isUnchanged(layer)) return new Map()
    const { makeMaps } = await import('./bundle/index.ts')
    return makeMaps(this.#environment, this.#store, layer)
  }

  #layerOf(file: string): Layer | undefined {
    return this.#store.layers.find(({ shared }) => shared.files.includes(path.basename(file)))
  }
}
