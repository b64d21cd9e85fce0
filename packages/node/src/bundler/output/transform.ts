// The `renderChunk` hooks, then whatever has to come after them.
import { codedError } from '../../log/errors.ts'
import { matchesHookFilter } from '../../plugin/filter.ts'
import { chunkMeta, describeResult } from '../../plugin/hook-meta.ts'
import { getHookHandler, getSortedPluginsByHook } from '../../plugin/hooks.ts'
import type { HookFilter, PluginWithRequiredHook, SourceMapInput } from '../../plugin/types.ts'
import { type ChunkEdit, editorOf } from './chunk-hooks.ts'
import { chunkMinifyOptions } from './minify.ts'
import type { OutputRun } from './run.ts'
import type { StoreEdit } from './store.ts'

type ChunkPlugin = PluginWithRequiredHook<'renderChunk'>
type HookResult = string | { code: string; map?: SourceMapInput } | null | undefined

export async function runRenderChunk(run: OutputRun): Promise<void> {
  const { build, options, store } = run
  const plugins = getSortedPluginsByHook('renderChunk', run.plugins)
  const meta = { chunks: Object.fromEntries(run.chunks.map((chunk) => [chunk.fileName, chunk])) }
  const lackingMaps = new Set<string>()

  const transform = async (plugin: ChunkPlugin, index: number) => {
    const code = store.code(index)
    const parameters = [code, run.chunks[index], options, chunkMeta(code, meta.chunks)]
    const result = (await build.call(plugin, 'renderChunk', parameters)) as HookResult
    if (result == null) return
    const changed = describeResult(result)
    const text = changed.code ?? code
    if (text === code) return
    if (options.sourcemap && changed.map === undefined) lackingMaps.add(plugin.name)
    try {
      store.setCode(index, text, options.sourcemap && changed.map ? mapJson(changed.map) : undefined)
    } catch (cause) {
      const message = `The source map that "${plugin.name}" returned from renderChunk is invalid: ${String(cause)}`
      throw codedError('PLUGIN_ERROR', message, { plugin: plugin.name })
    }
  }

  const steps = plugins.map((plugin) => {
    const editor = editorOf(getHookHandler(plugin.renderChunk))
    if (!editor) return (index: number) => wantsChunk(run, plugin, index) && transform(plugin, index)
    const standIn = { name: plugin.name, renderChunk: editor } as unknown as ChunkPlugin
    const context = build.contextFor(plugin)
    return async (index: number) => {
      const edit = await build.invoke<ChunkEdit | undefined>(standIn, 'renderChunk', context, [
        run.chunks[index],
        options,
        meta,
      ])
      if (edit?.intro || edit?.markers) store.edit([{ chunk: index, ...edit }])
    }
  })
  await Promise.all(
    run.chunks.map(async (_, index) => {
      for (const step of steps) await step(index)
    }),
  )
  for (const plugin of lackingMaps) {
    const message = `Sourcemap is likely to be incorrect: the plugin ${plugin} changed a chunk and returned no map.`
    build.log('warn', { code: 'SOURCEMAP_BROKEN', plugin, message })
  }
}

function wantsChunk({ store }: OutputRun, { renderChunk }: ChunkPlugin, index: number): boolean {
  const filter = typeof renderChunk === 'object' ? (renderChunk.filter as HookFilter | undefined) : undefined
  if (filter?.code instanceof RegExp) return store.matches(index, filter.code)
  return !filter || matchesHookFilter(renderChunk, { code: store.code(index) })
}

/** Only the positions matter: the sources of a chunk's step are always the chunk. */
function mapJson(map: NonNullable<SourceMapInput>): string {
  if (typeof map === 'string') return map
  return JSON.stringify({ sources: map.sources?.map(() => ''), names: map.names, mappings: map.mappings })
}

export async function minifyChunks({ build, options, store, chunks }: OutputRun): Promise<void> {
  const minifyOptions = chunkMinifyOptions(build, options)
  if (!minifyOptions) return
  const names = chunks.map(({ fileName }) => fileName)
  build.report(JSON.parse(await store.changing.minify(names, JSON.stringify(minifyOptions))))
}

export async function addLastText({ options, store, chunks }: OutputRun): Promise<void> {
  const edits: StoreEdit[] = []
  for (const [index, chunk] of chunks.entries()) {
    const [banner, footer] = [await options.postBanner(chunk), await options.postFooter(chunk)]
    const markers = options.charset === 'ascii' ? asciiEscapes(store.code(index)) : undefined
    if (banner || footer || markers)
      edits.push({ chunk: index, banner: banner ? `${banner}\n` : '', footer: footer || '', markers })
  }
  store.edit(edits)
}

/** An escape means the same as its character in names, strings, templates and regular expressions. */
function asciiEscapes(code: string): Record<string, string> {
  const escape = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`
  const characters = new Set(code.match(/[\u0080-\u{10ffff}]/gu))
  return Object.fromEntries([...characters].map((character) => [character, character.split('').map(escape).join('')]))
}
