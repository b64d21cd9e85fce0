import os from 'node:os'
import { legacyAddon } from '../addon/legacy.ts'
import { codedError, placeIn } from '../log/errors.ts'

/** The oldest version of each browser, by swc's names. An empty object stands for plain ES5. */
export type BrowserVersions = Record<string, string>

/** `vivace_legacy::LowerOptions`. */
export interface LowerOptions {
  targets?: BrowserVersions
  assumptions?: Record<string, boolean>
  system?: boolean
  helpers?: 'top' | 'wrapper' | { shared: string }
  polyfilledSymbols?: boolean
  coreJs?: string
  onlyPolyfills?: boolean
  sourcemap?: boolean
}

export interface Lowered {
  code: string
  /** JSON. */
  map?: string
  polyfills: string[]
  helpers: string[]
  bigInts: string[]
}

/** Lowers finished code off the main thread. `fileName` is for errors. */
export async function lower(source: string, fileName: string, options: LowerOptions): Promise<Lowered> {
  const { code, map, data } = await inTurn(source.length, () => legacyAddon().lower(source, JSON.stringify(options)))
  if (code !== undefined) return { code, map, ...JSON.parse(data) }
  const { message, offset } = JSON.parse(data) as { message: string; offset: number | null }
  const index = offset === null ? undefined : Buffer.from(source).subarray(0, offset).toString().length
  const place = index === undefined ? {} : placeIn(fileName, source, index)
  throw codedError('LOWERING_ERROR', `${fileName} cannot be lowered: ${message}`, { id: fileName, ...place })
}

const waiting: { size: number; start(): void }[] = []
let running = 0

/** Each tree is large, so no more exist than there are cores. The largest goes first, as it would finish last. */
async function inTurn<Result>(size: number, work: () => Promise<Result>): Promise<Result> {
  await new Promise<void>((start) => {
    waiting.push({ size, start })
    setImmediate(startNext)
  })
  try {
    return await work()
  } finally {
    running--
    startNext()
  }
}

function startNext(): void {
  waiting.sort((left, right) => left.size - right.size)
  for (; running < os.availableParallelism() && waiting.length > 0; running++) waiting.pop()!.start()
}
