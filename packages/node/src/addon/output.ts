import type { Diagnostic } from '../log/errors.ts'
import { addon } from './load.ts'

export type PlannedImport = { chunk: number } | { external: number }

/** `vivace_bundle::plan::ChunkInfo`. Numbers are indexes of modules, unless their name says otherwise. */
export interface PlannedChunk {
  name: string | null
  namedAfter: number | null
  entry: number | null
  isDynamicEntry: boolean
  facade: number | null
  modules: number[]
  exports: string[]
  imports: PlannedImport[]
  dynamicImports: PlannedImport[]
  importMeta: [module: number, property: string][]
}

export interface Plan {
  chunks: PlannedChunk[]
  entries: { chunk: number; emitted: boolean; fileName: string | null }[]
  diagnostics: Diagnostic[]
}

/** Parameters called `json` and all promised strings are JSON. */
export interface NativeOutput {
  externalModules(): number[]
  link(json: string): Promise<string>
  renderedExports(module: number): string[]
  sharedModules(): string
  render(json: string): Promise<string>
  code(chunk: number): string
  moduleCode(chunk: number, position: number): string | null
  matches(chunk: number, json: string): boolean
  setCode(chunk: number, code: string, json?: string): void
  edit(json: string): void
  replaceEverywhere(json: string): void
  minify(names: string[], json: string): Promise<string>
  relateSources(folders: string[], excludeContents: boolean): void
  digests(json: string): string[]
  sources(chunk: number): string[]
  describeMaps(json: string): void
  map(chunk: number): string
}

/** What a folder held when the build reached it, without what was written there since. */
export interface EarlierFiles {
  /** Files and whole folders that the new output has no use for. */
  outdated(): string[]
  /** Whether the file was found to be the same as the new one, which was therefore not written. */
  isKept(file: string): boolean
  keepsAny(): boolean
  restoreKept(): void
}

/** A chunk's code or map, or one of the `given` byte arrays. */
export type Content = { code: number } | { map: number } | { given: number }

interface Bindings {
  Output: new (scanner: unknown) => NativeOutput
  /** 128 bits, in hexadecimal. */
  digestContent(content: string | Uint8Array): string
  gzipSizes(json: string, output: NativeOutput | undefined, given: Uint8Array[]): Promise<string>
  EarlierFiles: new (folder: string, spared: string[]) => EarlierFiles
  writeFiles(
    json: string,
    output: NativeOutput | undefined,
    given: Uint8Array[],
    earlier?: EarlierFiles,
  ): Promise<string>
  /** Says whether all of it is gone. */
  removeFolder(folder: string): boolean
}

export const outputAddon = (): Bindings => addon<Bindings>()
