// Gives chunks their final names. Whatever will shape a file's bytes later has to be hashed here.
import { outputAddon } from '../../addon/output.ts'
import { codedError } from '../../log/errors.ts'
import { getSortedPluginsByHook } from '../../plugin/hooks.ts'
import { formatHash } from './names.ts'
import type { OutputRun } from './run.ts'

export interface HashedChunks {
  digests: string[]
  /** A chunk's file name with its placeholders replaced. Any other name stays. */
  finalName(name: string): string
}

const MAX_ATTEMPTS = 1000

export async function hashChunks(run: OutputRun): Promise<HashedChunks> {
  const { options, placeholders, store, files } = run
  const extras = await hashExtras(run)
  const owners: Record<string, number> = Object.create(null)
  placeholders.all.forEach(({ chunk }, placeholder) => (owners[placeholder] = chunk))
  const isNeeded = placeholders.all.size > 0 || options.sourcemap
  const digests = isNeeded ? store.current.digests(JSON.stringify({ placeholders: owners, extras })) : []

  const hashes: Record<string, string> = Object.create(null)
  const finalNames = new Map<string, string>()
  for (const [index, { fileName }] of run.chunks.entries()) {
    // Chunks with the same text and name do occur, and short hashes collide.
    for (let attempt = 0; fileName.includes('!~{'); attempt++) {
      const name = placeholders.fill(fileName, (placeholder, length) => {
        return (hashes[placeholder] = formatHash(digests[index], options.hashCharacters, length))
      })
      if (name === fileName || !files.taken.has(name)) {
        finalNames.set(fileName, files.taken.add(name))
        break
      }
      if (attempt === MAX_ATTEMPTS) {
        throw codedError('VALIDATION_ERROR', `No free name like "${name}" is left. Use a longer [hash] in the pattern.`)
      }
      digests[index] = outputAddon().digestContent(digests[index])
    }
  }
  if (placeholders.all.size > 0) store.changing.replaceEverywhere(JSON.stringify(hashes))
  return { digests, finalName: (name) => finalNames.get(name) ?? name }
}

async function hashExtras({ build, options, plugins, chunks }: OutputRun): Promise<string[]> {
  const { sourcemap, sourcemapBaseUrl, sourcemapFileNames, sourcemapDebugIds } = options
  const { sourcemapIgnoreList, sourcemapPathTransform } = options
  const ofMaps = [sourcemap, sourcemapBaseUrl, sourcemapFileNames, sourcemapDebugIds, sourcemapIgnoreList]
  const shared = sourcemap ? [...ofMaps, sourcemapPathTransform].join('\0') : ''
  const augmenting = getSortedPluginsByHook('augmentChunkHash', plugins)
  const extras: string[] = []
  for (const chunk of chunks) {
    let extra = shared + chunk.fileName.replace(/!~\{\w+\}~/g, '')
    for (const plugin of augmenting) extra += `\0${(await build.call(plugin, 'augmentChunkHash', [chunk])) ?? ''}`
    extras.push(extra)
  }
  return extras
}
