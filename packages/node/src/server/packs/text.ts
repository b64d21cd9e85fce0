// The code that is sent: packs of definitions, the steps that load native modules, and facades.
import path from 'node:path'
import { devAddon } from '../../addon/dev.ts'
import { AWAITS, LIVE } from '../../../../client/src/packs/definition.ts'
import type { ExportNames } from './link.ts'
import type { PackedModule } from './modules.ts'

const quote = JSON.stringify

/** A module in a pack. `head` holds the fields of its `Definition` that stand between its version and its function. */
export interface Entry {
  module: PackedModule
  head: string
  version: number
}

/** `urls` has the dependencies' URLs, with a `!` before each that the browser loads itself. */
export function headOf({ linkage }: PackedModule, urls: string[]): string {
  return `${(linkage.awaits ? AWAITS : 0) | (linkage.live ? LIVE : 0)},${quote(urls)},[${linkage.stars}]`
}

/** The `import` statement also keeps another site from running the pack as a classic script. */
export function packText(registry: string, entries: Entry[], ending: string): Buffer {
  const pieces = [`import{define}from${quote(registry)};define([\n`, ...entries.flatMap(entryPieces), `]);${ending}`]
  const text = Buffer.allocUnsafe(pieces.reduce((size, piece) => size + Buffer.byteLength(piece), 0))
  let offset = 0
  for (const piece of pieces) offset += typeof piece === 'string' ? text.write(piece, offset) : piece.copy(text, offset)
  return text
}

function entryPieces({ module, head, version }: Entry): (string | Buffer)[] {
  return [`[${quote(module.key)},${version},${head},\n`, module.text, '],\n']
}

/** An index map with a section for each module, whose sources have the URLs that they have without packs. */
export function packMap(entries: Entry[]): string {
  let line = 1
  const sections = entries.map(({ module: { key, result, text } }) => {
    const offset = { line: line + 1, column: 0 }
    line += 2 + (text.toString().match(/\r\n?|[\n\u2028\u2029]/g)?.length ?? 0)
    const own = result.map?.mappings && 'sources' in result.map ? result.map : undefined
    const locate = (source: string | null) =>
      /^\w+:|^\//.test(source ?? '') ? source : path.posix.join(path.posix.dirname(key.split('?')[0]), source ?? '')
    const earlier = own ? JSON.stringify({ ...own, sources: own.sources.map(locate) }) : null
    const map = JSON.parse(devAddon().mapPackedModule(key, result.code, earlier)!)
    if (own?.x_google_ignoreList?.length === own?.sources.length && own) map.ignoreList = [...map.sources.keys()]
    return { offset, map }
  })
  return JSON.stringify({ version: 3, sections })
}

/** Loads some native modules, then runs the root's graph as far as they allow. */
export function stepText(registry: string, root: string, imports: Map<string, Set<string>>): string {
  const lines = [...imports].map(([specifier, names], index) => {
    // Naming the exports makes the browser check that they exist.
    const checked = [...names].map((name, position) => `${quote(name)} as _${index}_${position}`)
    return `import*as _${index} from${quote(specifier)};${checked.length > 0 ? `import{${checked}}from${quote(specifier)};` : ''}`
  })
  const provided = [...imports.keys()].map((specifier, index) => `[${quote(specifier)},_${index}]`)
  return [`import{advance}from${quote(registry)};`, ...lines, `advance(${quote(root)},[${provided}])`].join('\n')
}

/** Stands at a module's own URL, with its exports. */
export function facadeText(
  registry: string,
  root: string,
  files: string[],
  exports: ExportNames,
  awaits: boolean,
): string {
  const copies = [...exports.names].map((name, index) => `_${index}=read(${quote(name)})`)
  return [
    `import{run}from${quote(registry)};`,
    ...files.map((file) => `import${quote(file)};`),
    exportsText(exports),
    `${awaits ? 'await ' : ''}run(${quote(root)},read=>{${copies}})`,
  ].join('\n')
}

/** Has the exports too, so that importers get as far as the real error. */
export function failingFacadeText(exports: ExportNames, message: string): string {
  return `${exportsText(exports)}\nthrow new SyntaxError(${quote(message)})`
}

function exportsText({ names, unknown }: ExportNames): string {
  const own = [...names].map((name, index) => `var _${index};export{_${index} as ${quote(name)}};`)
  return [...own, ...[...unknown].map((specifier) => `export*from${quote(specifier)};`)].join('')
}
