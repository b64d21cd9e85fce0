import fs from 'node:fs'
import path from 'node:path'
import { outputAddon } from '../../../addon/output.ts'
import { codedError, type Diagnostic } from '../../../log/errors.ts'
import { gatherContents, holdingOf } from '../store.ts'
import type { OutputBundle } from '../types.ts'
import type { Destination } from './transaction.ts'

/** Segments of word characters, with single dots and dashes between them. */
const PLAIN_NAME = /^(?:[\w-]+[./])*[\w-]+$/

export async function writeFiles(bundle: OutputBundle, { folder, staging, earlier }: Destination): Promise<void> {
  // Of two files with one name, the later is written.
  const byName = new Map(Object.values(bundle).map((file) => [checkedName(file.fileName, folder), file]))
  const [names, files] = [[...byName.keys()], [...byName.values()]]
  for (const parent of new Set(names.map(path.dirname))) fs.mkdirSync(path.join(staging, parent), { recursive: true })
  const { output, contents, given } = gatherContents(files)
  const request = JSON.stringify({ folder, staging, files: names.map((name, index) => [name, contents[index]]) })
  const result: { Ok: number[] } | { Err: Diagnostic } = JSON.parse(
    await outputAddon().writeFiles(request, output, given, earlier),
  )
  if ('Err' in result) throw new Error(result.Err.message)
  for (const [index, file] of files.entries()) {
    const holding = holdingOf(file)
    if (holding) holding.size = result.Ok[index]
  }
}

function checkedName(fileName: string, folder: string): string {
  if (PLAIN_NAME.test(fileName)) return fileName
  const name = path.normalize(fileName)
  if (!path.parse(name).root && !['.', '..'].includes(name.split(path.sep)[0])) return name
  throw codedError(
    'FILE_NAME_OUTSIDE_OUTPUT_DIRECTORY',
    `The output file "${fileName}" lies outside the output folder ${folder}. Give it a name without "..".`,
  )
}
