import fs from 'node:fs'
import path from 'node:path'
import { codedError, type Diagnostic } from '../../../log/errors.ts'
import { type ChunkStore, contentOf, type Holding, holdingOf } from '../store.ts'
import type { OutputBundle } from '../types.ts'

/** Writes the bundle below `staging`. `folder` is where the files are bound, for messages. */
export async function writeFiles(bundle: OutputBundle, staging: string, folder: string): Promise<void> {
  // Of two files with one name, the later is written.
  const files = new Map(Object.values(bundle).map((file) => [stagedPath(staging, file.fileName, folder), file]))
  for (const parent of new Set([...files.keys()].map((file) => path.dirname(file)))) {
    fs.mkdirSync(parent, { recursive: true })
  }
  const held = new Map<ChunkStore, [string, Holding][]>()
  const loose: [string, string | Uint8Array][] = []
  for (const [target, file] of files) {
    const holding = holdingOf(file)
    if (!holding) loose.push([target, contentOf(file)])
    else if (!held.get(holding.store)?.push([target, holding])) held.set(holding.store, [[target, holding]])
  }
  // All writes have to end before a failure is reported, since the caller then removes the folder.
  const results = await Promise.allSettled([
    ...[...held].map(([store, entries]) => writeHeld(store, entries)),
    (async () => loose.forEach(([target, content]) => fs.writeFileSync(target, content)))(),
  ])
  for (const result of results) if (result.status === 'rejected') throw result.reason
}

async function writeHeld(store: ChunkStore, entries: [string, Holding][]): Promise<void> {
  const requests = entries.map(([target, { chunk, map }]) => ({ path: target, chunk, map }))
  const result: { Ok?: number[]; Err?: Diagnostic } = JSON.parse(await store.current.write(JSON.stringify(requests)))
  if (result.Err) throw new Error(`${result.Err.message}, writing ${path.basename(result.Err.id ?? '')}`)
  for (const [index, [, holding]] of entries.entries()) holding.size = result.Ok?.[index]
}

function stagedPath(staging: string, fileName: string, folder: string): string {
  const target = path.join(staging, fileName)
  if (target.startsWith(staging + path.sep) && !path.isAbsolute(fileName)) return target
  throw codedError(
    'FILE_NAME_OUTSIDE_OUTPUT_DIRECTORY',
    `The output file "${fileName}" lies outside the output folder ${folder}. Give it a name without "..".`,
  )
}
