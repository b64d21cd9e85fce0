// Source maps as files: their names, their `sources` and the comments that point to them.
import path from 'node:path'
import { resolvePath } from '../../paths/index.ts'
import { encodeFileName, relativeFileName } from './file-url.ts'
import type { HashedChunks } from './hash.ts'
import { fillPattern, formatHash } from './names.ts'
import type { OutputRun } from './run.ts'
import type { NormalizedOutputOptions, RenderedChunk } from './types.ts'

export function outputFolder(cwd: string, { dir, file }: NormalizedOutputOptions): string {
  return resolvePath(cwd, dir ?? path.dirname(file!))
}

function mapFileName(options: NormalizedOutputOptions, chunk: RenderedChunk, fileName: string, digest: string): string {
  const { sourcemapFileNames: given, format, hashCharacters } = options
  if (!given || options.sourcemap === 'inline') return `${fileName}.map`
  const pattern = typeof given === 'function' ? given(chunk) : given
  const hash = (length: number) => formatHash(digest, hashCharacters, length)
  return fillPattern('sourcemapFileNames', pattern, { name: chunk.name, format }, hash)
}

/** Comes before hashing, since a name must not depend on where the project lies. */
export function relateSources({ build, options, store, chunks }: OutputRun): void {
  const folder = outputFolder(build.options.cwd, options)
  const nameOf = (chunk: RenderedChunk) => mapFileName(options, chunk, chunk.fileName, '0'.repeat(32))
  const subfolders = chunks.map((chunk) => path.posix.dirname(nameOf(chunk)))
  const joined = new Map([...new Set(subfolders)].map((subfolder) => [subfolder, path.posix.join(folder, subfolder)]))
  const folders = subfolders.map((subfolder) => joined.get(subfolder)!)
  store.current.relateSources(folders, options.sourcemapExcludeSources)
}

/** Returns the name of each chunk's map, or `null` where it has no file of its own. */
export function finishMaps(run: OutputRun, { digests, finalName }: HashedChunks): (string | null)[] {
  const { build, options, store } = run
  const { sourcemap, sourcemapBaseUrl: baseUrl } = options
  const folder = outputFolder(build.options.cwd, options)
  const maps = run.chunks.map((chunk, index) => {
    const fileName = finalName(chunk.fileName)
    const name = run.files.taken.addUnique(mapFileName(options, chunk, fileName, digests[index]))
    const debugId = options.sourcemapDebugIds ? toUuid(digests[index]) : undefined
    const relative = encodeFileName(relativeFileName(fileName, name))
    const url = baseUrl ? new URL(encodeFileName(name), baseUrl.replace(/\/?$/, '/')).href : relative
    const footer = [debugId && `//# debugId=${debugId}\n`, sourcemap === true && `//# sourceMappingURL=${url}`]
    const file = { file: path.posix.basename(fileName), inline: sourcemap === 'inline', debugId }
    const sources = customSources(run, index, folder, name)
    return { name, footer: footer.filter(Boolean).join(''), file: { ...file, ...sources } }
  })
  store.edit(maps.map(({ footer }, chunk) => ({ chunk, footer })))
  store.changing.describeMaps(JSON.stringify(maps.map(({ file }) => file)))
  return maps.map(({ name }) => (sourcemap === 'inline' ? null : name))
}

function customSources({ options, native }: OutputRun, chunk: number, folder: string, name: string) {
  const { sourcemapIgnoreList: ignore = true, sourcemapPathTransform: transform } = options
  if (ignore === true && !transform) return {}
  const mapPath = path.resolve(folder, name)
  const sources = native.sources(chunk)
  const isIgnored = (source: string) => {
    if (typeof ignore === 'function') return ignore(source, mapPath)
    return ignore instanceof RegExp ? source.search(ignore) >= 0 : ignore !== false && source.includes(ignore as string)
  }
  return {
    ignoreList: ignore === true ? undefined : [...sources.keys()].filter((index) => isIgnored(sources[index])),
    sources: transform && sources.map((source) => String(transform(source, mapPath))),
  }
}

function toUuid(digest: string): string {
  return digest.replace(/^(.{8})(.{4}).(.{3}).(.{3})/, '$1-$2-4$3-a$4-')
}
