import { combineSourceMaps } from '../../code/source-maps.ts'
import { cleanUrl } from '../../paths/index.ts'
import type { ExistingRawSourceMap, SourceMapInput } from '../../plugin/types.ts'
import type { TransformResult } from '../types.ts'

type Combined = TransformResult['map']
/** A function stands for a map that is made only if somebody looks. */
type Link = SourceMapInput | undefined | (() => SourceMapInput | undefined)

/** The maps of one module's transforms, in order. They are joined when they are first read. */
export class MapChain {
  readonly id: string
  /** The text that the first transform was given. */
  original = ''
  private readonly links: Link[] = []
  private joined: ExistingRawSourceMap | null = null

  constructor(id: string) {
    this.id = id
  }

  add(link: Link): void {
    if (link) this.links.push(link)
  }

  combine(): Combined {
    for (const link of this.links.splice(0)) {
      const given = typeof link === 'function' ? link() : link
      const map: ExistingRawSourceMap | null | undefined = typeof given === 'string' ? JSON.parse(given) : given
      if (!map || this.joined?.mappings === '') continue
      if (map.mappings === '') this.joined = { mappings: '' }
      else if (this.joined) this.joined = combineSourceMaps(cleanUrl(this.id), [map, this.joined])
      else this.joined = this.named(map)
    }
    return this.joined as Combined
  }

  /** magic-string leaves the source unnamed unless it is told otherwise. */
  private named(map: ExistingRawSourceMap): ExistingRawSourceMap {
    const isUnnamed = map.sources?.length === 1 && !map.sources[0]
    return isUnnamed ? { ...map, sources: [this.id], sourcesContent: [this.original] } : { ...map }
  }
}
