// The maps that come with files, and the last touches to a module's own map.
import path from 'node:path'
import type { SourceMap } from '../../bundler/output/types.ts'
import { readText } from '../../code/read.ts'
import { isFile, relativePath, resolvePath, tryDecodeURI } from '../../paths/index.ts'
import type { MapChain } from '../container/map-chain.ts'
import type { DevEnvironment } from '../environment.ts'
import { admit, admitFromPackage } from '../gate.ts'
import type { TransformResult } from '../types.ts'

const MAP_COMMENT = /(?:\/\/[#@]\s*sourceMappingURL=([^\s'"`]+)|\/\*[#@]\s*sourceMappingURL=([^\s'"`*]+)\s*\*\/)\s*$/

/** Starts the chain with the map that a file links to, and gives the file's text without the link. */
export function takeLinkedMap(environment: DevEnvironment, file: string, text: string, maps: MapChain): string {
  if (!text.includes('sourceMappingURL=')) return text
  const from = Math.max(text.lastIndexOf('sourceMappingURL=') - 16, 0)
  const match = MAP_COMMENT.exec(text.slice(from))
  if (!match) return text
  maps.add(() => {
    try {
      return readLinkedMap(environment, file, match[1] ?? match[2])
    } catch (error) {
      environment.logger.warn(`Failed to load source map for ${file}: ${(error as Error).message}`, { timestamp: true })
      return null
    }
  })
  return text.slice(0, from + match.index)
}

function readLinkedMap(environment: DevEnvironment, file: string, url: string): SourceMap {
  const [, header, data] = /^data:([^,]*),(.*)/s.exec(url) ?? []
  if (data)
    return JSON.parse(header.endsWith('base64') ? Buffer.from(data, 'base64').toString() : decodeURIComponent(data))
  const mapFile = resolvePath(path.dirname(file), tryDecodeURI(url) ?? url)
  const text = readReferenced(environment, file, mapFile)
  if (text === null) throw new Error(`${mapFile} is missing, or may not be served.`)
  const map: SourceMap = JSON.parse(text)
  if (path.dirname(mapFile) === path.dirname(file)) return map
  const rebase = (source: string) => relativePath(path.dirname(file), path.resolve(path.dirname(mapFile), source))
  return { ...map, sources: map.sources.map((source) => (source && !isVirtual(source) ? rebase(source) : source)) }
}

/** A map may name any path, so a package's map is kept to its package, and any other to what may be served. */
function readReferenced(environment: DevEnvironment, from: string, file: string): string | null {
  if (!isFile(file)) return null
  const folder = /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(from)?.[0]
  if (!folder && environment._skipFsCheck) return readText(file)
  const config = environment.getTopLevelConfig()
  const verdict = folder ? admitFromPackage(config, folder, file) : admit(config, file)
  return typeof verdict === 'object' ? readText(verdict.file) : null
}

const isVirtual = (source: string) =>
  /^(?:dep:|browser-external:|virtual:|\w+:\/\/)/.test(source) || source.includes('\0')

/** Fills in the sources' texts, marks those to ignore, and makes their paths relative, as browsers need them. */
export function finishMap(
  environment: DevEnvironment,
  file: string,
  map: TransformResult['map'],
): TransformResult['map'] {
  if (!map?.mappings || !('sources' in map) || !map.sources) return map
  const folder = path.dirname(file)
  const onDisk = path.isAbsolute(file)
  const { sourceRoot } = map as { sourceRoot?: string | null }
  const locate = (source: string) =>
    resolvePath(folder, sourceRoot ?? '', (tryDecodeURI(source) ?? source).replace(/\?.*/s, ''))
  const sourcesContent = map.sources.map((source, index) => {
    const given = map.sourcesContent?.[index]
    return given ?? (source && onDisk && !isVirtual(source) ? readReferenced(environment, file, locate(source)) : null)
  })
  const { sourcemapIgnoreList: isIgnored } = environment.config.server
  const ignored = new Set(map.x_google_ignoreList)
  map.sources.forEach((source, index) => source && isIgnored(locate(source), `${file}.map`) && ignored.add(index))
  const sources = map.sources.map((source) =>
    onDisk && source && path.isAbsolute(source) ? relativePath(folder, source) : source,
  )
  return {
    ...map,
    sources,
    sourcesContent,
    ...(ignored.size > 0 && { x_google_ignoreList: [...ignored] }),
  } as SourceMap
}
