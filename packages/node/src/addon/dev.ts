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
  awaits: boolean
  live: boolean
  script: boolean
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
  packModules(store: NativeStore, codes: string[]): Promise<{ functions: Buffer; facts: string }>
  mapPackedModule(url: string, code: string, mapJson: string | null): string | null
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
