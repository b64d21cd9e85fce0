// Gathers the text that options and plugins add to chunks, and has the linker render them.
import path from 'node:path'
import { relativePath } from '../../paths/index.ts'
import { getHookHandler, getSortedPluginsByHook } from '../../plugin/hooks.ts'
import { planHooksOf } from './chunk-hooks.ts'
import { encodeFileName, relativeFileName, relativeUrlExpression } from './file-url.ts'
import { lookUp } from './options.ts'
import type { OutputRun } from './run.ts'
import type { RenderedChunk } from './types.ts'

export const ADDONS = ['banner', 'intro', 'outro', 'footer'] as const
const FILE_URL = /^ROLL(?:UP|DOWN)_FILE_URL_/

export async function renderChunks(run: OutputRun): Promise<void> {
  const { options, plan, plugins, omitted } = run
  const addons = await gatherAddons(run)
  const resolveMeta = importMetaResolver(run)
  const preloadArguments = plugins.map((plugin) => planHooksOf(plugin)?.preloadArguments).find(Boolean)
  const naming = plugins.find((plugin) => planHooksOf(plugin)?.importName)
  const importName = naming && planHooksOf(naming)!.importName!.bind(run.build.contextFor(naming))
  const chunks = plan.chunks.map((planned, index) => {
    const chunk = run.chunks[index]
    const targets = [...planned.imports, ...planned.dynamicImports]
    return {
      fileName: importName?.(chunk, omitted.has(index), options) ?? chunk.fileName,
      ...addons[index],
      importMeta: planned.importMeta.flatMap(([module, property]) => {
        const code = resolveMeta(chunk, run.ids[module], property)
        return code ? [[module, property, code]] : []
      }),
      preloadArguments: planned.dynamicImports.flatMap((target, position) => {
        return preloadArguments && 'chunk' in target ? [[target.chunk, preloadArguments(position, options)]] : []
      }),
      defaultPreloadArguments: preloadArguments?.(undefined, options),
      omittedImports: targets.flatMap((target) => ('chunk' in target && omitted.has(target.chunk) ? target.chunk : [])),
    }
  })
  const { generatedCode, esModule, strict } = options
  await run.native.render(
    JSON.stringify({
      chunks,
      externals: externalTexts(run),
      name: options.name,
      extend: options.extend,
      amdId: options.amd?.id,
      esModule: typeof esModule === 'boolean' ? esModule : undefined,
      strict: typeof strict === 'boolean' ? strict : undefined,
      toStringTag: generatedCode?.symbols ?? generatedCode?.preset !== 'es5',
      requireDynamicExternals: !options.dynamicImportInCjs,
    }),
  )
}

async function gatherAddons({ build, options, plugins, chunks }: OutputRun) {
  const texts = chunks.map((): Partial<Record<(typeof ADDONS)[number], string>> => ({}))
  for (const name of ADDONS) {
    const withHook = getSortedPluginsByHook(name, plugins)
    for (const [index, chunk] of chunks.entries()) {
      const own = options[name](chunk)
      if (own === '' && withHook.length === 0) continue
      const parts = [await own]
      for (const plugin of withHook) {
        const hook = getHookHandler(plugin[name])
        parts.push(typeof hook === 'string' ? hook : ((await build.call(plugin, name, [chunk])) as string))
      }
      texts[index][name] = parts.filter(Boolean).join('\n')
    }
  }
  return texts
}

function importMetaResolver({ build, options: { format }, plugins }: OutputRun) {
  const firstAnswer = (name: 'resolveFileUrl' | 'resolveImportMeta') => {
    const withHook = getSortedPluginsByHook(name, plugins)
    return (...parameters: unknown[]) => {
      for (const plugin of withHook) {
        const code = build.callSync(plugin, name, parameters)
        if (typeof code === 'string') return code
      }
    }
  }
  const resolveFileUrl = firstAnswer('resolveFileUrl')
  const resolveImportMeta = firstAnswer('resolveImportMeta')
  return (chunk: RenderedChunk, moduleId: string, property: string): string | undefined => {
    const place = { chunkId: chunk.fileName, format, moduleId }
    if (!FILE_URL.test(property)) return resolveImportMeta(property || null, place) || undefined
    const referenceId = property.replace(FILE_URL, '')
    const fileName = build.files.getFileName(referenceId)
    if (build.files.isAsset(referenceId)) chunk.viteMetadata?.importedAssets.add(fileName)
    const relative = relativeFileName(chunk.fileName, fileName)
    const code = resolveFileUrl({ ...place, fileName, referenceId, relativePath: relative })
    return code ?? relativeUrlExpression(format, encodeFileName(relative))
  }
}

function externalTexts({ build, options, plan, native, ids }: OutputRun) {
  const imported = new Set(plan.chunks.flatMap(({ imports }) => imports.map((to) => 'external' in to && to.external)))
  const usesGlobals = options.format === 'iife' || options.format === 'umd'
  const entry = ids[plan.chunks[0]?.facade ?? -1]
  const base = entry && path.isAbsolute(entry) ? path.dirname(entry) : build.options.cwd
  return native.externalModules().map((module) => {
    const id = ids[module]
    const renamed = lookUp(options.paths, id)
    const relative = !renamed && path.isAbsolute(id) && build.isRelativeExternal(id)
    let global = usesGlobals ? lookUp(options.globals, id) : undefined
    if (usesGlobals && !global && imported.has(module)) {
      global = (path.isAbsolute(id) ? path.parse(id).name : id).replace(/[^\w$]/g, '_').replace(/^\d/, '_$&')
      const message = `No name was provided for external module "${id}" in "output.globals" – guessing "${global}".`
      build.log('warn', { code: 'MISSING_GLOBAL_NAME', id, names: [global], message })
    }
    return { module, path: renamed || (relative ? relativePath(base, id) : id), relative, global }
  })
}
