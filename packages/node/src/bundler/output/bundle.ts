// The `bundle` object of `generateBundle`, and the chunks that leave it because they hold nothing to run.
import { getSortedPluginsByHook } from '../../plugin/hooks.ts'
import type { Plugin } from '../../plugin/types.ts'
import { planHooksOf } from './chunk-hooks.ts'
import { defineComputed } from './computed.ts'
import { emptyMetadata, markImmutable } from './files.ts'
import type { HashedChunks } from './hash.ts'
import type { OutputRun } from './run.ts'
import { holdCode, holdMapSource } from './store.ts'
import type { OutputAsset, OutputBundle, OutputChunk } from './types.ts'

const droppedFrom = new WeakMap<OutputBundle, OutputChunk[]>()

/** The chunks that a plugin's `omitChunk` has taken out of the bundle so far. */
export function omittedChunks(bundle: OutputBundle): readonly OutputChunk[] {
  return droppedFrom.get(bundle) ?? []
}

export function chunksOf(bundle: OutputBundle): OutputChunk[] {
  return Object.values(bundle).filter((file) => file.type === 'chunk')
}

export function findOmitted({ build, options, plugins, plan, chunks, omitted }: OutputRun): void {
  for (const plugin of plugins) {
    const omitChunk = planHooksOf(plugin)?.omitChunk
    if (!omitChunk) continue
    const context = build.contextFor(plugin)
    for (const [index, chunk] of chunks.entries())
      if (omitChunk.call(context, chunk, options)) omitted.set(index, plugin)
  }
  // A chunk that imports one with code still has to load it.
  for (let size = -1; size !== omitted.size;) {
    size = omitted.size
    for (const index of omitted.keys()) {
      if (!plan.chunks[index].imports.every((to) => 'chunk' in to && omitted.has(to.chunk))) omitted.delete(index)
    }
  }
}

/** Puts the finished chunks and their maps in front of the emitted files. */
export function assembleBundle(
  run: OutputRun,
  { finalName }: HashedChunks,
  mapNames: (string | null)[],
): OutputChunk[] {
  const { build, options, store, files, plan } = run
  const bundle: OutputBundle = {}
  const chunks = run.chunks.map((rendered, index) => {
    const chunk = {
      type: 'chunk',
      name: rendered.name,
      fileName: finalName(rendered.fileName),
      preliminaryFileName: rendered.fileName,
      sourcemapFileName: mapNames[index] ?? null,
      isEntry: rendered.isEntry,
      isDynamicEntry: rendered.isDynamicEntry,
      facadeModuleId: rendered.facadeModuleId,
      moduleIds: rendered.moduleIds,
      exports: rendered.exports,
      imports: rendered.imports.map(finalName),
      dynamicImports: rendered.dynamicImports.map(finalName),
      viteMetadata: rendered.viteMetadata,
    } as OutputChunk
    defineComputed(chunk, 'modules', () => rendered.modules)
    defineComputed(chunk, 'map', () => (options.sourcemap ? store.map(index) : null))
    markImmutable(chunk, chunk.fileName !== rendered.fileName)
    holdCode(chunk, store, index)
    return (bundle[chunk.fileName] = chunk)
  })
  for (const [index, fileName] of mapNames.entries()) {
    if (!fileName) continue
    const unnamed = { name: undefined, names: [], originalFileName: null, originalFileNames: [] }
    const asset = {
      type: 'asset',
      fileName,
      immutable: false,
      ...unnamed,
      source: '',
      viteMetadata: emptyMetadata(),
    } satisfies OutputAsset
    holdMapSource(asset, store, index)
    bundle[fileName] = asset
  }
  for (const [fileName, file] of Object.entries(files.bundle)) {
    const message = `The emitted file "${fileName}" overwrites a chunk of the same name.`
    if (Object.hasOwn(bundle, fileName)) build.log('warn', { code: 'FILE_NAME_CONFLICT', message })
    bundle[fileName] = file
  }
  files.bundle = bundle
  files.entryFileName = (entry) => chunks[plan.entries[entry].chunk].fileName
  return chunks
}

export async function runGenerateBundle(run: OutputRun, chunks: OutputChunk[], isWrite: boolean): Promise<void> {
  const { build, options, omitted } = run
  const { bundle } = run.files
  const omitting = new Set(omitted.values())
  // A plugin that omits chunks has a turn even without the hook.
  const turns = run.plugins.map((plugin) => {
    return {
      plugin,
      name: plugin.name,
      generateBundle: plugin.generateBundle ?? (omitting.has(plugin) ? () => {} : undefined),
    }
  })
  for (const turn of getSortedPluginsByHook('generateBundle', turns)) {
    const { plugin } = turn as unknown as { plugin: Plugin }
    if (omitting.has(plugin))
      dropChunks(
        bundle,
        chunks.filter((_, index) => omitted.get(index) === plugin),
      )
    if (plugin.generateBundle) await build.call(plugin, 'generateBundle', [options, bundle, isWrite])
  }
}

function dropChunks(bundle: OutputBundle, dropped: OutputChunk[]): void {
  const byName = new Map(dropped.map((chunk) => [chunk.fileName, chunk]))
  const merged = new Set<OutputChunk>()
  const takeOver = (chunk: OutputChunk) => {
    if (merged.has(chunk)) return
    merged.add(chunk)
    const sources = chunk.imports.flatMap((name) => byName.get(name) ?? [])
    sources.forEach(takeOver)
    for (const kind of sources.length > 0 ? (['importedCss', 'importedAssets'] as const) : []) {
      // What a chunk imports comes first in the cascade. The set stays the same object, since plugins hold it.
      const all = [...sources, chunk].flatMap(({ viteMetadata }) => [...(viteMetadata?.[kind] ?? [])])
      chunk.viteMetadata?.[kind].clear()
      for (const name of all) chunk.viteMetadata?.[kind].add(name)
    }
    chunk.imports = chunk.imports.filter((name) => !byName.has(name))
    chunk.dynamicImports = chunk.dynamicImports.filter((name) => !byName.has(name))
  }
  chunksOf(bundle).forEach(takeOver)
  for (const { fileName, sourcemapFileName } of dropped) {
    delete bundle[fileName]
    if (sourcemapFileName) delete bundle[sourcemapFileName]
  }
  droppedFrom.set(bundle, [...omittedChunks(bundle), ...dropped])
}
