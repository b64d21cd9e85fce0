import type { Plugin } from '../../plugin/types.ts'
import type { Build } from '../scan/build.ts'
import type { Linked, NamedChunks } from './chunks.ts'
import type { OutputFiles } from './files.ts'
import type { ChunkStore } from './store.ts'
import type { NormalizedOutputOptions } from './types.ts'

/** One output from the moment that its chunks have names. Lists of chunks are all in the plan's order. */
export interface OutputRun extends Linked, NamedChunks {
  build: Build
  options: NormalizedOutputOptions
  plugins: Plugin[]
  files: OutputFiles
  store: ChunkStore
  /** The chunks that will not be written, each with the plugin that said so. */
  omitted: Map<number, Plugin>
}
