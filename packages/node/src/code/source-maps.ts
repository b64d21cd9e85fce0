import type remapping from '@jridgewell/remapping'
import { type EncodedMap, scriptAddon } from '../addon/script.ts'
import { requireDependency } from '../paths/index.ts'
import type { ExistingRawSourceMap } from '../plugin/types.ts'

export interface RawSourceMap {
  version: number
  file?: string
  sourceRoot?: string
  sources: string[]
  sourcesContent?: (string | null)[]
  names: string[]
  mappings: string
}

/** Completes a map that the engine made for one text. */
export function mapInto(map: EncodedMap, id: string, source: string): RawSourceMap {
  return { version: 3, sources: [id], sourcesContent: [source], names: map.names, mappings: map.mappings }
}

/** One map for several steps, given last step first. A map that names no source stands for `file`. */
export function combineSourceMaps(file: string, maps: ExistingRawSourceMap[]): RawSourceMap {
  const earliest = maps.at(-1)
  if (!earliest || maps.some((map) => map.mappings.length === 0))
    return { version: 3, sources: [], names: [], mappings: '' }
  const isChain = maps.every((map) => typeof map.mappings === 'string' && (map === earliest || !hasSeveralSources(map)))
  if (!isChain) return combineTree(file, maps)

  const sources = sourcesOf(earliest, file)
  const chain = maps.map(({ mappings, names }) => ({ mappings, names: names ?? [] }))
  const combined: RawSourceMap = { version: 3, sources, ...scriptAddon().composeMappings(chain, sources.length) }
  if (earliest.sourcesContent) combined.sourcesContent = earliest.sourcesContent.map((content) => content ?? null)
  if (earliest.sourceRoot) combined.sourceRoot = earliest.sourceRoot
  if (maps[0].file) combined.file = maps[0].file
  return combined
}

const hasSeveralSources = (map: ExistingRawSourceMap) => (map.sources?.length ?? 0) > 1

function sourcesOf(map: ExistingRawSourceMap, file: string): string[] {
  return map.sources?.length ? map.sources.map((source) => source || file) : [file]
}

/** Where a step drew on several files, only the one that is `file` leads on to the steps before it. */
function combineTree(file: string, maps: ExistingRawSourceMap[]): RawSourceMap {
  const loaded = requireDependency<typeof remapping | { default: typeof remapping }>('@jridgewell/remapping')
  const remap = 'default' in loaded ? loaded.default : loaded
  // The library resolves sources as URLs, which would garble `#`, `?` and drive letters, so it gets numbers.
  const names: string[] = []
  const numbered = maps.map((map) => {
    const sources = sourcesOf(map, file).map((source) => {
      const rooted = map.sourceRoot ? `${map.sourceRoot.replace(/\/$/, '')}/${source}` : source
      return `${names.includes(rooted) ? names.indexOf(rooted) : names.push(rooted) - 1}`
    })
    const sourcesContent = map.sourcesContent?.map((content) => content ?? null)
    return { version: 3 as const, mappings: map.mappings, names: map.names ?? [], sources, sourcesContent }
  })
  const { sources, sourcesContent, mappings, ...rest } = remap(numbered[0], (source, { depth }) => {
    const continues = numbered[depth - 1].sources.length === 1 || names[Number(source)] === file
    return continues ? numbered[depth] : undefined
  })
  return {
    version: 3,
    sources: sources.map((source) => names[Number(source)]),
    sourcesContent,
    names: rest.names,
    mappings: mappings as string,
  }
}
