// Has each `import()` fetch its chunk's imports and style sheets at once. The lists are filled in last, since
// plugins change `viteMetadata` as late as `generateBundle`.
import { type BuiltUrl, builtUrl, hasRelativeBase, urlExpression } from '../../build/urls.ts'
import { chunksOf, omittedChunks } from '../../bundler/output/bundle.ts'
import { type ChunkEdit, withoutCode, withPlanHooks } from '../../bundler/output/chunk-hooks.ts'
import { encodeFileName } from '../../bundler/output/file-url.ts'
import { editChunks } from '../../bundler/output/store.ts'
import type { OutputChunk, RenderedChunk } from '../../bundler/output/types.ts'
import { type Environment, perEnvironmentState } from '../../config/environment.ts'
import type { ResolvedConfig } from '../../config/types.ts'
import type { Plugin } from '../../plugin/types.ts'
import { inCascadeOrder } from '../css/cascade.ts'
import { mappedNames, stableNamesOf } from './import-map.ts'
import { PRELOAD_HELPER_ID, preloadHelperCode } from './preload-helper.ts'

type ChunkByName = (fileName: string) => RenderedChunk | undefined

/** Numbered within the chunk, so that its text does not depend on other chunks. */
const marker = (position: number) => `__VITE_PRELOAD_${position}__`

export function preloadPlugin(config: ResolvedConfig): Plugin {
  // All are by the preliminary names of the output in hand.
  const stateOf = perEnvironmentState(() => ({
    chunks: {} as Record<string, RenderedChunk>,
    targets: new Map<string, string[]>(),
    stableNames: undefined as Map<string, string> | undefined,
  }))
  // oxlint-disable-next-line no-control-regex
  const filter = { id: /^\0vite\/preload-helper\.js$/ }

  const plugin: Plugin = {
    name: 'vite:build-import-analysis',
    applyToEnvironment: ({ config: { consumer, build } }) => consumer === 'client' && !build.lib,
    resolveId: { filter, handler: (id) => id },
    load: {
      filter,
      handler() {
        const { modulePreload, chunkImportMap } = this.environment.config.build
        const hasPolyfill = Boolean(modulePreload && modulePreload.polyfill)
        const code = preloadHelperCode(listsUrls(config) ? '' : config.base, hasPolyfill, chunkImportMap)
        return { code, map: { mappings: '' }, moduleSideEffects: false }
      },
    },
    renderChunk: {
      order: 'pre',
      handler: withoutCode(function (chunk, _options, { chunks }) {
        Object.assign(stateOf(this), { chunks, stableNames: undefined })
        stateOf(this).targets.set(chunk.fileName, [...chunk.dynamicImports])
      }),
    },
    augmentChunkHash(chunk) {
      const { chunks, targets } = stateOf(this)
      const lists = targets
        .get(chunk.fileName)
        ?.map((target) => filesToLoad(chunk, chunks[target], (name) => chunks[name]))
      if (!lists?.length) return
      const { modulePreload } = this.environment.config.build
      const choosers = [
        modulePreload && (modulePreload.resolveDependencies ?? true),
        config.experimental.renderBuiltUrl,
      ]
      const stableNames = (stateOf(this).stableNames ??= stableNamesOf(this, Object.values(chunks)))
      return [...choosers, ...lists.map((files) => files.map((file) => stableNames.get(file) ?? file))].join('\0')
    },
    generateBundle(options, bundle) {
      if (options.format !== 'es') return
      const omitted = omittedChunks(bundle)
      const chunks = [...chunksOf(bundle), ...omitted]
      const byPreliminaryName = new Map(chunks.map((chunk) => [chunk.preliminaryFileName, chunk]))
      const byName = new Map(chunks.map((chunk) => [chunk.fileName, chunk]))
      const unwritten = new Set(omitted.map(({ fileName }) => fileName))
      const isLegacy = this.environment.config.isOutputOptionsForLegacyChunks?.(options)
      const edits = chunksOf(bundle).flatMap((chunk): [OutputChunk, ChunkEdit][] => {
        const lists = stateOf(this)
          .targets.get(chunk.preliminaryFileName)
          ?.map((name) => {
            const target = byPreliminaryName.get(name)
            if (!target || isLegacy) return []
            const files = filesToLoad(chunk, target, (fileName) => byName.get(fileName))
            const chosen = chooseFiles(
              this.environment,
              chunk,
              target,
              files.filter((file) => !unwritten.has(file)),
            )
            return chosen.map((file) => mappedNames(this).get(file) ?? file)
          })
        return lists?.length ? [[chunk, writeLists(this.environment, chunk, lists)]] : []
      })
      editChunks(edits)
    },
  }
  return withPlanHooks(plugin, {
    preloadHelper: { specifier: PRELOAD_HELPER_ID, export: '__vitePreload' },
    preloadArguments(position, { format }) {
      return format === 'es' && position !== undefined ? `${marker(position)},import.meta.url` : ''
    },
  })
}

/** Otherwise lists hold file names, and the helper adds the base. */
function listsUrls(config: ResolvedConfig): boolean {
  return hasRelativeBase(config) || Boolean(config.experimental.renderBuiltUrl)
}

/** The target and all that it imports. Style sheets follow those of their chunk's imports, as in the cascade. */
export function filesToLoad(
  owner: RenderedChunk,
  target: RenderedChunk | undefined,
  chunkNamed: ChunkByName,
): string[] {
  const files = new Set<string>()
  const pending: (RenderedChunk | Set<string> | undefined)[] = [target]
  while (pending.length > 0) {
    const next = pending.pop()
    if (next instanceof Set) for (const sheet of next) files.add(sheet)
    else if (next && next !== owner && !files.has(next.fileName)) {
      files.add(next.fileName)
      pending.push(next.viteMetadata?.importedCss, ...next.imports.map(chunkNamed).reverse())
    }
  }
  return inCascadeOrder(target, [...files])
}

function chooseFiles(environment: Environment, host: OutputChunk, target: OutputChunk, all: string[]): string[] {
  const { modulePreload } = environment.config.build
  // The import fetches the chunk itself just as early.
  const files = all.length === 1 && all[0] === target.fileName ? [] : all
  if (modulePreload && !modulePreload.resolveDependencies) return files
  const sheets = files.filter((file) => file.endsWith('.css'))
  const scripts = files.filter((file) => !file.endsWith('.css'))
  const context = { hostId: host.fileName, hostType: 'js' } as const
  return [...(modulePreload ? modulePreload.resolveDependencies!(target.fileName, scripts, context) : []), ...sheets]
}

/** Each file is named once in a chunk, and the lists hold indexes. */
function writeLists(environment: Environment, chunk: OutputChunk, lists: string[][]): ChunkEdit {
  const indexes = new Map<string, number>()
  const indexOf = (file: string) => indexes.get(file) ?? indexes.set(file, indexes.size).size - 1
  const written = lists.map((files) => (files.length > 0 ? `__vite__mapDeps([${files.map(indexOf)}])` : '[]'))
  const urlOf = (fileName: string): BuiltUrl => {
    if (!listsUrls(environment.config)) return encodeFileName(fileName)
    const host = { hostId: chunk.fileName, hostType: 'js' } as const
    return builtUrl(environment, { type: 'asset', fileName }, host, (url) => (url.startsWith('../') ? url : `./${url}`))
  }
  const table = [...indexes.keys()].map((file) => urlExpression(urlOf(file)))
  return {
    markers: Object.fromEntries(written.map((list, position) => [marker(position), list])),
    intro:
      table.length > 0
        ? `function __vite__mapDeps(i){const __vite__deps=[${table}];return i.map(n=>__vite__deps[n])}\n`
        : '',
  }
}
