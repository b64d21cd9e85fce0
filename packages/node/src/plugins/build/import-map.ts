// `build.chunkImportMap`: chunks refer to each other, and to style sheets, by names that do not follow their
// contents. An import map leads from those names to the files, so that a change renames no importer.
import path from 'node:path'
import { outputAddon } from '../../addon/output.ts'
import { urlInText } from '../../build/urls.ts'
import { chunksOf } from '../../bundler/output/bundle.ts'
import { withPlanHooks } from '../../bundler/output/chunk-hooks.ts'
import { encodeFileName, relativeFileName } from '../../bundler/output/file-url.ts'
import { formatHash } from '../../bundler/output/names.ts'
import type { OutputBundle, RenderedChunk } from '../../bundler/output/types.ts'
import { type Environment, perEnvironmentState } from '../../config/environment.ts'
import { jsonInScript } from '../../html/edits.ts'
import { addNonces } from '../../html/nonce.ts'
import { relativePath } from '../../paths/index.ts'
import type { Plugin, PluginContext } from '../../plugin/types.ts'

const MAP_FILE = 'importmap.json'
const PAGE_MAP = /(<script\b[^>]*\btype=["']?importmap["']?(?:\s[^>]*)?>)(.*?)(?=<\/script)/is
const FIRST_MODULE = /<script\b[^>]*\btype=["']?module\b|<link\b[^>]*\brel=["']?modulepreload\b/i

const stateOf = perEnvironmentState(() => ({
  /** By the preliminary name of each chunk. */
  stableNames: new Map<string, string>(),
  unwritten: new Set<string>(),
  /** The stable name of each written file. */
  entries: new Map<string, string>(),
}))

/** The stable name of each of the chunks and of their style sheets, by its file name. Empty without the option. */
export function stableNamesOf(context: PluginContext, chunks: RenderedChunk[]): Map<string, string> {
  const { stableNames } = stateOf(context)
  const names = new Map<string, string>()
  for (const chunk of stableNames.size > 0 ? chunks : []) {
    const stable = stableNames.get(preliminaryName(chunk))
    if (!stable) continue
    names.set(chunk.fileName, stable)
    for (const [index, sheet] of [...(chunk.viteMetadata?.importedCss ?? [])].entries()) {
      if (!names.has(sheet)) names.set(sheet, stable.replace(/(?:\.\w+)?$/, `${index > 0 ? `.${index}` : ''}.css`))
    }
  }
  return names
}

/** As they were when the map was written, before any chunk was dropped. */
export const mappedNames = (context: PluginContext): ReadonlyMap<string, string> => stateOf(context).entries

const preliminaryName = (chunk: RenderedChunk & { preliminaryFileName?: string }) =>
  chunk.preliminaryFileName ?? chunk.fileName

export function chunkImportMapPlugins(): Plugin[] {
  const applyToEnvironment: Plugin['applyToEnvironment'] = ({ config: { build, consumer } }) => {
    return build.chunkImportMap && consumer === 'client' && !build.lib
  }
  const naming: Plugin = {
    name: 'vite:chunk-import-map',
    applyToEnvironment,
    renderStart() {
      for (const collection of Object.values(stateOf(this))) collection.clear()
    },
    generateBundle: {
      // A plugin for old browsers reads the map while pages are made.
      order: 'pre',
      handler(_options, bundle) {
        const state = stateOf(this)
        state.entries = stableNamesOf(this, chunksOf(bundle))
        for (const chunk of chunksOf(bundle)) {
          if (state.unwritten.has(chunk.preliminaryFileName)) state.entries.delete(chunk.fileName)
        }
        const source = JSON.stringify({ imports: importsFor(this.environment, MAP_FILE) })
        this.emitFile({ type: 'asset', fileName: MAP_FILE, source })
      },
    },
  }
  withPlanHooks(naming, {
    importName(chunk, isOmitted, { format, hashCharacters }) {
      if ((format !== 'es' && format !== 'system') || !chunk.fileName.includes('!~{')) return undefined
      const id = chunk.facadeModuleId ?? chunk.moduleIds[0] ?? ''
      const source = path.isAbsolute(id) ? relativePath(this.environment.config.root, id) : id
      const digest = outputAddon().digestContent(`${chunk.name}\0${source}`)
      const stable = chunk.fileName.replace(/!~\{\w+\}~/g, formatHash(digest, hashCharacters, 8))
      stateOf(this).stableNames.set(chunk.fileName, stable)
      if (isOmitted) stateOf(this).unwritten.add(chunk.fileName)
      return stable
    },
  })
  const inPages: Plugin = {
    name: 'vite:chunk-import-map-html',
    applyToEnvironment,
    generateBundle(options, bundle) {
      if (!this.environment.config.isOutputOptionsForLegacyChunks?.(options)) return addToPages(this, bundle)
      const map = bundle[MAP_FILE]
      delete bundle[MAP_FILE]
      if (map?.type === 'asset') this.emitFile({ type: 'asset', fileName: 'importmap.legacy.json', source: map.source })
    },
  }
  return [naming, inPages]
}

/** The `imports` of the output in hand, with URLs as the file `host` has to write them. */
export function importsFor(environment: Environment, host: string): Record<string, string> {
  const { base } = environment.config
  // A key is where a relative import leads, which is beside the file that it stands for.
  const pair = ([fileName, stable]: [string, string]) => {
    const url = urlInText(environment, { type: 'asset', fileName }, host, 'html')
    const beside = url.slice(0, url.lastIndexOf('/') + 1) || base
    return [beside + encodeFileName(relativeFileName(fileName, stable)), url]
  }
  return Object.fromEntries([...stateOf({ environment }).entries].map(pair))
}

/** Many browsers read only one map, so the page's own takes the entries. */
function addToPages(context: PluginContext, bundle: OutputBundle): void {
  const { environment } = context
  const nonce = environment.config.html?.cspNonce
  for (const page of Object.values(bundle)) {
    if (page.type !== 'asset' || !page.fileName.endsWith('.html') || typeof page.source !== 'string') continue
    const imports = importsFor(environment, page.fileName)
    if (PAGE_MAP.test(page.source)) {
      page.source = page.source.replace(PAGE_MAP, (_, tag: string, json: string) => {
        const own = JSON.parse(json) as { imports?: object }
        return tag + jsonInScript({ ...own, imports: { ...own.imports, ...imports } }, 1)
      })
    } else {
      const tag = `<script type="importmap">${jsonInScript({ imports })}</script>\n`
      page.source = page.source.replace(FIRST_MODULE, (first) => (nonce ? addNonces(tag, nonce) : tag) + first)
    }
  }
}
