import { type SourceMapInput, TraceMap, originalPositionFor } from '@jridgewell/trace-mapping'
import { resolveRelative } from '../ids.ts'

export interface SourceMapLike {
  version: number
  mappings?: string
  names?: string[]
  sources?: string[]
  sourcesContent?: string[]
}

/** Vitest's cache gives objects of its own that have these two fields, so nothing more may be asked of one. */
export interface DecodedMap {
  map: SourceMapLike
  /** The file that the map's sources are relative to. */
  url: string
}

const traced = new WeakMap<DecodedMap, TraceMap>()

/** Lines and columns count from 1, as in a stack. The map is decoded at the first call. */
export function locate(
  decoded: DecodedMap,
  line: number,
  column: number,
): { file: string; line: number; column: number } | undefined {
  const { map, url } = decoded
  if (!traced.has(decoded)) {
    traced.set(decoded, new TraceMap({ sources: [], names: [], mappings: '', ...map } as SourceMapInput))
  }
  const found = originalPositionFor(traced.get(decoded)!, { line, column: Math.max(column - 1, 0) })
  if (found.source === null) return
  const isAbsolute = /^(?:\/|[a-z][a-z\d+.-]*:)/i.test(found.source)
  const file = isAbsolute ? found.source : resolveRelative(url, found.source)
  return { file, line: found.line, column: found.column + 1 }
}

// In two parts, or tools would take this line for the link to this file's own map.
const LINK = ['//# source', 'MappingURL='].join('')

/** The target of the last link to a source map. */
export function mapUrlOf(code: string): string | undefined {
  const start = code.lastIndexOf(LINK)
  return start < 0 ? undefined : /^[^\s'"`]+/.exec(code.slice(start + LINK.length))?.[0]
}

export function inlineMapOf(code: string, file: string): DecodedMap | undefined {
  const base64 = mapUrlOf(code)?.match(/^data:application\/json[^,]*;base64,(.+)/)?.[1]
  if (!base64) return
  const json = new TextDecoder().decode(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)))
  return { map: JSON.parse(json) as SourceMapLike, url: file }
}
