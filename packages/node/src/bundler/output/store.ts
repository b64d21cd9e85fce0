// Chunks' code and maps stay in the engine. They cross when a plugin reads them, and back if it changed them.
import type { Content, NativeOutput } from '../../addon/output.ts'
import type { ChunkEdit } from './chunk-hooks.ts'
import { defineComputed } from './computed.ts'
import type { OutputAsset, OutputChunk, SourceMap } from './types.ts'

export interface StoreEdit extends ChunkEdit {
  chunk: number
  banner?: string
  footer?: string
}

export class ChunkStore {
  #native: NativeOutput
  #codes = new Map<number, string>()
  #unsent = new Set<number>()
  #maps = new Map<number, SourceMap>()

  constructor(native: NativeOutput) {
    this.#native = native
  }

  /** The engine, up to date, for reading. */
  get current(): NativeOutput {
    for (const chunk of this.#unsent) this.#native.setCode(chunk, this.#codes.get(chunk)!)
    this.#unsent.clear()
    return this.#native
  }

  /** The engine, for a call that changes any chunk. */
  get changing(): NativeOutput {
    const native = this.current
    this.#codes.clear()
    this.#maps.clear()
    return native
  }

  code(chunk: number): string {
    if (!this.#codes.has(chunk)) this.#codes.set(chunk, this.#native.code(chunk))
    return this.#codes.get(chunk)!
  }

  /** `map` is JSON that leads from the new code to the old. */
  setCode(chunk: number, code: string, map?: string): void {
    this.#codes.set(chunk, code)
    if (map === undefined) return void this.#unsent.add(chunk)
    this.#unsent.delete(chunk)
    this.#native.setCode(chunk, code, map)
  }

  matches(chunk: number, pattern: RegExp): boolean {
    const { source, flags } = pattern
    const code = this.#codes.get(chunk)
    return code === undefined
      ? this.#native.matches(chunk, JSON.stringify({ source, flags }))
      : code.search(pattern) >= 0
  }

  edit(edits: StoreEdit[]): void {
    if (edits.length === 0) return
    this.current.edit(JSON.stringify(edits))
    for (const { chunk } of edits) {
      this.#codes.delete(chunk)
      this.#maps.delete(chunk)
    }
  }

  map(chunk: number): SourceMap {
    if (!this.#maps.has(chunk)) this.#maps.set(chunk, Object.setPrototypeOf(JSON.parse(this.current.map(chunk)), MAP))
    return this.#maps.get(chunk)!
  }
}

const MAP = {
  toString(): string {
    return JSON.stringify(this)
  },
  toUrl(): string {
    return `data:application/json;charset=utf-8;base64,${Buffer.from(this.toString()).toString('base64')}`
  },
}

/** Where the engine keeps a file's content. */
export interface Holding {
  store: ChunkStore
  chunk: number
  /** The file is the chunk's source map. */
  map: boolean
  /** Known once the file is written. */
  size?: number
}

const holdings = new WeakMap<object, { holding: Holding; key: string; get: () => unknown }>()

/** Nothing for a file that a plugin made, copied or gave other content. */
export function holdingOf(file: OutputAsset | OutputChunk): Holding | undefined {
  const entry = holdings.get(file)
  return entry && Object.getOwnPropertyDescriptor(file, entry.key)?.get === entry.get ? entry.holding : undefined
}

export function holdCode(file: object, store: ChunkStore, chunk: number): void {
  const get = () => store.code(chunk)
  const set = (code: string) => store.setCode(chunk, String(code))
  Object.defineProperty(file, 'code', { get, set, enumerable: true, configurable: true })
  holdings.set(file, { holding: { store, chunk, map: false }, key: 'code', get })
}

export function holdMapSource(file: object, store: ChunkStore, chunk: number): void {
  const get = () => store.current.map(chunk)
  defineComputed(file, 'source', get)
  holdings.set(file, { holding: { store, chunk, map: true }, key: 'source', get })
}

export function contentOf(file: OutputAsset | OutputChunk): string | Uint8Array {
  return file.type === 'chunk' ? file.code : file.source
}

/** Tells the engine where each file's bytes are. Those that it does not hold cross as `given`. */
export function gatherContents(files: (OutputAsset | OutputChunk)[]) {
  let store: ChunkStore | undefined
  const given: Uint8Array[] = []
  const contents = files.map((file): Content => {
    const holding = holdingOf(file)
    store ??= holding?.store
    if (holding && holding.store === store) return holding.map ? { map: holding.chunk } : { code: holding.chunk }
    const content = contentOf(file)
    return { given: given.push(typeof content === 'string' ? Buffer.from(content) : content) - 1 }
  })
  return { output: store?.current, contents, given }
}

/** Edits chunks of a finished bundle, with their maps. */
export function editChunks(edits: [OutputChunk, ChunkEdit][]): void {
  const byStore = new Map<ChunkStore, StoreEdit[]>()
  for (const [file, edit] of edits) {
    const holding = holdingOf(file)
    if (!holding) file.code = applyEdit(file.code, edit)
    else if (!byStore.get(holding.store)?.push({ chunk: holding.chunk, ...edit })) {
      byStore.set(holding.store, [{ chunk: holding.chunk, ...edit }])
    }
  }
  for (const [store, own] of byStore) store.edit(own)
}

export function applyEdit(code: string, { intro, markers = {} }: ChunkEdit): string {
  let edited = code
  for (const [marker, text] of Object.entries(markers)) edited = edited.replaceAll(marker, () => text)
  return intro ? edited.replace(/^(?:#!.*\n)?(?:\s*["']use \w+["'];)*/, (prologue) => prologue + intro) : edited
}
