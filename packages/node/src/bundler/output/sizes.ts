import { outputAddon } from '../../addon/output.ts'
import { contentOf, gatherContents, holdingOf } from './store.ts'
import type { OutputAsset, OutputChunk } from './types.ts'

type OutputFile = OutputAsset | OutputChunk

export function sizeOf(file: OutputFile): number {
  return holdingOf(file)?.size ?? Buffer.byteLength(contentOf(file))
}

/** Measured in parallel, without the chunks crossing to JavaScript. */
export async function gzipSizes(files: OutputFile[]): Promise<Map<OutputFile, number>> {
  const { output, contents, given } = gatherContents(files)
  const sizes: number[] = JSON.parse(await outputAddon().gzipSizes(JSON.stringify(contents), output, given))
  return new Map(files.map((file, index) => [file, sizes[index]]))
}
