import { outputAddon } from '../../addon/output.ts'
import { type ChunkStore, contentOf, holdingOf } from './store.ts'
import type { OutputAsset, OutputChunk } from './types.ts'

type OutputFile = OutputAsset | OutputChunk

export function sizeOf(file: OutputFile): number {
  return holdingOf(file)?.size ?? Buffer.byteLength(contentOf(file))
}

/** Measured in parallel, without the chunks crossing to JavaScript. */
export async function gzipSizes(files: OutputFile[]): Promise<Map<OutputFile, number>> {
  let store: ChunkStore | undefined
  const chunks = new Map<OutputFile, number>()
  const others = new Map<OutputFile, Uint8Array>()
  for (const file of files) {
    const holding = holdingOf(file)
    store ??= holding?.store
    if (holding && !holding.map && holding.store === store) chunks.set(file, holding.chunk)
    else others.set(file, toBytes(contentOf(file)))
  }
  const sizes: number[] = JSON.parse(
    await outputAddon().gzipSizes(store?.current, [...chunks.values()], [...others.values()]),
  )
  return new Map([...chunks.keys(), ...others.keys()].map((file, index) => [file, sizes[index]]))
}

const toBytes = (content: string | Uint8Array) => (typeof content === 'string' ? Buffer.from(content) : content)
