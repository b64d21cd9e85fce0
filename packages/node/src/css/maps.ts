import path from 'node:path'
import type * as traceMapping from '@jridgewell/trace-mapping'
import { combineSourceMaps } from '../code/source-maps.ts'
import { cleanUrl, requireDependency, resolvePath } from '../paths/index.ts'
import type { ExistingRawSourceMap } from '../plugin/types.ts'

/** A source map whose sources are absolute paths. */
export interface StyleMap {
  version: number
  file?: string
  sources: string[]
  sourcesContent?: (string | null | undefined)[]
  names: string[]
  mappings: string
}

/** Makes the sources of a map from PostCSS absolute. `file` is the sheet that it describes. */
export async function formatPostcssSourceMap(map: ExistingRawSourceMap, file: string): Promise<StyleMap> {
  const sources = (map.sources ?? []).map((source) => {
    const name = cleanUrl(decodeURIComponent(source ?? ''))
    // PostCSS names text that no file holds like `<no source>`.
    return /^<.*>$/.test(name) ? `\0${name}` : resolvePath(path.dirname(file), name)
  })
  const { mappings, names = [], sourcesContent, version = 3 } = map
  return { file, mappings, names, sources, sourcesContent, version }
}

/** Traces the positions of `later` that lead into `file` on through `earlier`, which made that file's text. */
export function traceThrough(later: StyleMap, file: string, earlier: StyleMap): StyleMap {
  return later.sources.includes(file) ? combineSourceMaps(file, [later, earlier]) : later
}

/** A run of the output, with its place in a file if it has one. */
export interface Piece {
  text: string
  origin?: { file: string; source: string; offset: number }
}

/** Maps each word of the joined pieces. The pieces of one file come in their order there. */
export function mapOfPieces(pieces: Piece[]): StyleMap {
  const files = new Map<string, { index: number; source: string; line: number; lineStart: number }>()
  const mappings: traceMapping.SourceMapSegment[][] = [[]]
  let column = 0
  for (const { text, origin } of pieces) {
    if (origin && !files.has(origin.file)) {
      files.set(origin.file, { index: files.size, source: origin.source, line: 0, lineStart: 0 })
    }
    const cursor = origin && files.get(origin.file)
    let lineStart = -column
    for (const { 0: word, index } of text.matchAll(/\n|[\w.#@-]+|\S/g)) {
      if (word === '\n') {
        mappings.push([])
        lineStart = index + 1
      } else if (cursor) {
        const offset = origin.offset + index
        if (offset < cursor.lineStart) cursor.line = cursor.lineStart = 0
        for (let end; (end = cursor.source.indexOf('\n', cursor.lineStart)) >= 0 && end < offset; cursor.line++) {
          cursor.lineStart = end + 1
        }
        mappings.at(-1)!.push([index - lineStart, cursor.index, cursor.line, offset - cursor.lineStart])
      }
    }
    column = text.length - lineStart
  }
  const sourcesContent = [...files.values()].map(({ source }) => source)
  const { encodedMappings, TraceMap } = requireDependency<typeof traceMapping>('@jridgewell/trace-mapping')
  const encoded = encodedMappings(new TraceMap({ version: 3, sources: [], names: [], mappings }))
  return { version: 3, sources: [...files.keys()], sourcesContent, names: [], mappings: encoded }
}
