import type { Diagnostic } from '../log/errors.ts'
import { addon } from './load.ts'

export type ModuleImport = [
  kind: 'static' | 'dynamic' | 'accept',
  specifier: string | null,
  offsets: [specifierStart: number, specifierEnd: number, start: number, end: number, attributesEnd: number],
  /** The exports that are used, with `*` for all. */
  names: string[],
  /** What the built-in resolver found for a path. */
  file: string | null,
]

/** `vivace_dev::Analysis` */
export interface ModuleAnalysis {
  imports: ModuleImport[]
  usesHot: boolean
  usesEnv: boolean
  acceptsSelf: boolean
  acceptedExports: string[] | null
  exports: string[]
}

/** `vivace_dev::Linkage` */
export interface Linkage {
  imports: string[]
  wanted: string[][]
  exports: string[]
  stars: number[]
  /** Those of the client's `packs/definition.ts`. */
  flags: number
  /** The bytes of the function's first line, if nothing but hoisting needs that line. Otherwise zero. */
  opening: number
  refresh: [runtime: number, id: string] | null
}

/** A module as a function. It stays bytes, outside the JavaScript heap, since it is only ever sent. */
export interface PackedText {
  bytes: Buffer
  start: number
  end: number
  linkage: Linkage
}

/**
 * `vivace_dev`'s `Lead`: the file that the built-in plugins find, `null` if only they are asked but the engine cannot
 * answer for them, or in a list the likely file where other hooks decide.
 */
export type Lead = string | null | [guess: string | null]

export interface WalkedModule {
  id: string
  /** Of its source and its function, in bytes. */
  sizes: [source: number, packed: number]
  linkage: Linkage
  /** One for each of the linkage's imports. */
  leads: Lead[]
  likeNode: boolean
  /** A `load` hook has to be asked first. */
  hasLoader: boolean
}

export interface WalkBatch {
  /** JSON of a list of `WalkedModule`, with the id alone for a module that is left to the plugins. */
  facts: string
  bytes: Buffer
  isLast: boolean
}

export interface NativeWalk {
  next(ids: string[]): Promise<WalkBatch>
  draft(id: string, source: string): string | null
  map(id: string, source: string): string | null
  close(): void
}

export interface NativeStore {
  commit(isClosing: boolean): void
}

export interface NativeStage {
  run(
    store: NativeStore,
    ids: string[],
    moduleTypes: string[],
    codes: (string | null)[],
  ): Promise<{ texts: (string | null)[]; facts: string }>
  map(id: string, moduleType: string, source: string): string | null
}

export interface NativeWatcher {
  add(paths: string[]): void
  list(): string
  close(): void
}

interface DevBindings {
  DevStage: new (optionsJson: string) => NativeStage
  FileWatcher: new (paths: string[], ignoredJson: string, report: (eventsJson: string) => void) => NativeWatcher
  analyzeModule(id: string, code: string, withNames: boolean): string
  DevStore: new (directory: string | null, ignoreExisting: boolean) => NativeStore
  DevWalk: new (store: NativeStore, optionsJson: string) => NativeWalk
  /** Here and below, the client's URL marks the code as a draft. */
  packModules(store: NativeStore, codes: string[], client: string | null): Promise<{ functions: Buffer; facts: string }>
  mapPackedModule(url: string, code: string, client: string | null, mapJson: string | null): string | null
  sheetModule(client: string, id: string, css: string, script: string | null): string
}

export const devAddon = () => addon<DevBindings>()

export function analyzeModule(
  id: string,
  code: string,
  withNames = false,
): { Ok: ModuleAnalysis } | { Err: Diagnostic } {
  return JSON.parse(devAddon().analyzeModule(id, code, withNames))
}

const BATCH_SIZE = 48

/**
 * Gathers single calls into batches for the engine. A batch is small enough that JavaScript can work on one while the
 * engine's threads work on the next.
 */
export function batched<Input, Output>(run: (inputs: Input[]) => Promise<Output[]>): (input: Input) => Promise<Output> {
  let waiting: [Input, (output: Output) => void, (error: unknown) => void][] = []

  async function flush(): Promise<void> {
    const batch = waiting
    if (batch.length === 0) return
    waiting = []
    try {
      const outputs = await run(batch.map((call) => call[0]))
      batch.forEach((call, index) => call[1](outputs[index]))
    } catch (error) {
      for (const call of batch) call[2](error)
    }
  }

  return (input) =>
    new Promise((resolve, reject) => {
      const length = waiting.push([input, resolve, reject])
      if (length === 1) setImmediate(flush)
      else if (length === BATCH_SIZE) void flush()
    })
}
