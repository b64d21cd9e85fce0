// The second half of building a page: it gets the tags of its chunks, and the final URLs.
import { type MarkedFile, replaceAssetMarkers } from '../../assets/markers.ts'
import { urlInText } from '../../build/urls.ts'
import type { NormalizedOutputOptions, OutputBundle, OutputChunk } from '../../bundler/output/types.ts'
import { cssBundleName } from '../../css/options.ts'
import { escapeAttribute } from '../../html/edits.ts'
import { finishPage } from '../../html/hooks.ts'
import { injectTags } from '../../html/tags.ts'
import type { HtmlTagDescriptor } from '../../html/types.ts'
import { isCSSRequest, isExternalUrl, relativePath } from '../../paths/index.ts'
import type { PluginContext } from '../../plugin/types.ts'
import { inCascadeOrder } from '../css/cascade.ts'
import type { PageEntry } from './entry.ts'
import { compiledInlineCss } from './inline-proxy.ts'

export async function emitPages(
  context: PluginContext,
  pages: Map<string, PageEntry>,
  options: NormalizedOutputOptions,
  bundle: OutputBundle,
): Promise<void> {
  const { environment } = context
  const config = environment.getTopLevelConfig()
  const entries = Object.values(bundle).filter((file): file is OutputChunk => file.type === 'chunk' && file.isEntry)
  const redundant: OutputChunk[] = []

  // Pages were met in an order that varies, and their hooks may keep state.
  for (const file of [...pages.keys()].sort()) {
    const entry = pages.get(file)!
    const fileName = relativePath(config.root, file)
    const chunk = entries.find(({ facadeModuleId }) => facadeModuleId === file)
    const urlOf = (target: Omit<MarkedFile, 'postfix'>) => urlInText(environment, target, fileName, 'html')
    const link = (name: string) => (isExternalUrl(name) ? name : urlOf({ type: 'asset', fileName: name }))
    const fillUrls = (text: string) =>
      replaceAssetMarkers(text, context, (target) => {
        if (target.type === 'asset') chunk?.viteMetadata?.importedAssets.add(target.fileName)
        return urlOf(target)
      })

    const tags: HtmlTagDescriptor[] = []
    if (chunk) {
      const isRedundant = options.format === 'es' && onlyImports(chunk, file, bundle)
      if (isRedundant) redundant.push(chunk)
      const imported = importsInOrder(chunk, bundle)
      const scripts = isRedundant ? imported.files : [chunk.fileName]
      const preloads = isRedundant ? [] : choosePreloads(context, chunk, imported.files, fileName)
      tags.push(
        ...scripts.map((name) => headTag('script', { async: entry.isAsync, type: 'module' }, { src: link(name) })),
        ...preloads.map((name) => headTag('link', { rel: 'modulepreload' }, { href: link(name) })),
        ...imported.styleSheets.map((name) => headTag('link', { rel: 'stylesheet' }, { href: link(name) })),
      )
    }
    const sheet = environment.config.build.cssCodeSplit
      ? undefined
      : findSingleSheet(bundle, cssBundleName(environment.config))
    if (sheet) tags.push(headTag('link', { rel: 'stylesheet' }, { href: link(sheet) }))

    const styled = entry.html.replace(/__VITE_INLINE_CSS__(\d+)__/g, (marker, index: string) => {
      const style = entry.styles[Number(index)]
      if (!style) return marker
      const css = fillUrls(compiledInlineCss(environment, style.id) ?? '').trim()
      return style.isAttribute ? escapeAttribute(css) : css.replace(/<\/(?=style)/gi, '<\\/')
    })
    const page = { path: `/${fileName}`, filename: file, bundle, chunk }
    const html = await finishPage(injectTags(styled, tags), { config, pluginContext: context, page })
    context.emitFile({ type: 'asset', fileName, originalFileName: file, source: fillUrls(html) })
  }

  for (const { fileName, sourcemapFileName } of redundant) {
    delete bundle[fileName]
    if (sourcemapFileName) delete bundle[sourcemapFileName]
  }
}

function headTag(tag: string, kind: HtmlTagDescriptor['attrs'], url: HtmlTagDescriptor['attrs']): HtmlTagDescriptor {
  return { tag, injectTo: 'head', attrs: { ...kind, crossorigin: true, ...url } }
}

/** Whether the page can load the chunk's imports itself, and save a request. */
function onlyImports(chunk: OutputChunk, page: string, bundle: OutputBundle): boolean {
  // A tag cannot name a package: only the import map can resolve that.
  if (!chunk.imports.every((name) => name in bundle || isExternalUrl(name))) return false
  // Checked first, since reading the code copies it out of the engine.
  if (!chunk.moduleIds.every((id) => id.startsWith(page) || isCSSRequest(id))) return false
  return !chunk.code.replace(/\bimport\s*(["'`])[^"'`]*\1|\/\*[^]*?\*\/|\/\/.*|[\s;]/g, '')
}

/** What the chunk imports statically, and the style sheets of them all, in the order in which they take effect. */
function importsInOrder(entry: OutputChunk, bundle: OutputBundle): { files: string[]; styleSheets: string[] } {
  const seen = new Set([entry.fileName])
  const files: string[] = []
  const styleSheets = new Set<string>()
  const open = [{ chunk: entry, next: 0 }]
  while (open.length > 0) {
    const top = open.at(-1)!
    const name = top.chunk.imports[top.next++]
    if (name === undefined) {
      open.pop()
      if (top.chunk !== entry) files.push(top.chunk.fileName)
      for (const sheet of top.chunk.viteMetadata?.importedCss ?? []) styleSheets.add(sheet)
    } else if (!seen.has(name)) {
      seen.add(name)
      const imported = bundle[name]
      if (imported?.type === 'chunk') open.push({ chunk: imported, next: 0 })
      else if (isExternalUrl(name)) files.push(name)
    }
  }
  return { files, styleSheets: inCascadeOrder(entry, [...styleSheets]) }
}

function choosePreloads(context: PluginContext, chunk: OutputChunk, files: string[], hostId: string): string[] {
  const { modulePreload } = context.environment.config.build
  if (!modulePreload) return []
  return modulePreload.resolveDependencies?.(chunk.fileName, files, { hostId, hostType: 'html' }) ?? files
}

function findSingleSheet(bundle: OutputBundle, name: string): string | undefined {
  return Object.values(bundle).find((file) => file.type === 'asset' && file.names.includes(name))?.fileName
}
