// What lowering cannot mend is reported at the line that it came from.
import path from 'node:path'
import { diagnosticsOf, scriptAddon } from '../addon/script.ts'
import type { RenderedChunk } from '../bundler/output/types.ts'
import { parseSync } from '../code/parse.ts'
import { readText } from '../code/read.ts'
import { Visitor } from '../code/visitor.ts'
import { type ErrorDetails, codedError, errorFromDiagnostic, placeIn } from '../log/errors.ts'
import { cleanUrl, isFile, isInNodeModules } from '../paths/index.ts'
import type { PluginContext } from '../plugin/types.ts'

/** Throws unless the final text of a file is ES5. */
export async function assertEs5(
  chunk: { fileName: string; code: string; moduleIds: string[] },
  allowModules = false,
): Promise<void> {
  const [fault] = diagnosticsOf(await scriptAddon().checkEs5(chunk.fileName, chunk.code, allowModules).run())
  if (!fault) return
  const place = fault.message.includes('`await`') && findInSources(chunk.moduleIds, 'await', findTopLevelAwait)
  if (place) throw placedError('A top-level `await` cannot be lowered to ES5. Move it into an async function', place)
  throw errorFromDiagnostic({
    ...fault,
    help: 'A plugin, a banner or the minifier added it after the chunk was lowered.',
  })
}

/** A dependency usually tests for BigInt before it uses one, so only the project's own literals fail an ES5 build. */
export function reportBigInts(context: PluginContext, chunk: RenderedChunk, literals: string[], isEs5: boolean): void {
  if (literals.length === 0) return
  const own = chunk.moduleIds.filter((id) => !isInNodeModules(id))
  const search = (ids: string[], wanted?: string[]) =>
    findInSources(ids, /\d_?n\b|0x[\da-f_]+n\b/i, (file, code) => findBigInt(file, code, wanted))
  // Folding makes literals that no source holds. They are the project's if no dependency has any.
  const findFolded = () => {
    const first = search(own)
    return first && !search(chunk.moduleIds.filter(isInNodeModules)) ? first : undefined
  }
  const place = search(own, literals) ?? findFolded()
  const message = 'The targets have no BigInt, and it has no polyfill'
  if (place && isEs5) throw placedError(`${message}. Use a number, or call BigInt() behind a test for it`, place)
  context.warn({
    code: 'TARGET_SYNTAX',
    message: `${message}: ${literals[0]} in ${chunk.name} will throw there if it is reached.`,
    ...place,
  })
}

function placedError(message: string, place: ErrorDetails): Error {
  return codedError('TARGET_SYNTAX', `${message} (${place.id}:${place.loc!.line}:${place.loc!.column})`, place)
}

type Finder = (file: string, code: string) => number | undefined

function findInSources(ids: string[], hint: string | RegExp, find: Finder): ErrorDetails | undefined {
  for (const id of ids
    .map(cleanUrl)
    .filter((file) => path.isAbsolute(file) && /\.[cm]?[jt]sx?$/.test(file) && isFile(file))) {
    const code = readText(id)
    const offset = code.search(hint) < 0 ? undefined : find(id, code)
    if (offset !== undefined) return placeIn(id, code, offset)
  }
  return undefined
}

function findBigInt(file: string, code: string, wanted?: string[]): number | undefined {
  let offset: number | undefined
  new Visitor({
    Literal(node) {
      if (typeof node.value === 'bigint' && (wanted?.includes(`${node.value}n`) ?? true)) offset ??= node.start
    },
  }).visit(parseSync(file, code).program)
  return offset
}

function findTopLevelAwait(file: string, code: string): number | undefined {
  let offset: number | undefined
  let depth = 0
  const kinds = ['FunctionDeclaration', 'FunctionExpression', 'ArrowFunctionExpression']
  new Visitor({
    ...Object.fromEntries(
      kinds.flatMap((kind) => [
        [kind, () => depth++],
        [`${kind}:exit`, () => depth--],
      ]),
    ),
    AwaitExpression(node) {
      if (depth === 0) offset ??= node.start
    },
  }).visit(parseSync(file, code).program)
  return offset
}
