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
  write(json: string): Promise<string>
}

interface Bindings {
  Output: new (scanner: unknown) => NativeOutput
  /** 128 bits, in hexadecimal. */
  digestContent(content: string | Uint8Array): string
  /** Of the output's chunks, then of the others. */
  gzipSizes(output: NativeOutput | undefined, chunks: number[], others: Uint8Array[]): Promise<string>
}

export const outputAddon = (): Bindings => addon<Bindings>()
