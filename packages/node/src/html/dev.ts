// A page in dev keeps its own tags: URLs get the base, inline modules get a URL, and the HMR client joins them.
import path from 'node:path'
import { createBareContext } from '../config/hooks.ts'
import { inlineMapComment } from '../code/spelling.ts'
import type { ResolvedConfig } from '../config/types.ts'
import { checkPublicFile } from '../assets/public.ts'
import { encodePath } from '../assets/urls.ts'
import { CLIENT_PUBLIC_PATH, FS_PREFIX, cleanUrl, fsPathFromId, injectQuery, isFile, isInside } from '../paths/index.ts'
import { joinUrlSegments, normalizePath, tryDecodeURI, wrapId } from '../paths/index.ts'
import { type PageSource, loadInlineModule, storeInlineModule } from '../plugins/html/inline-proxy.ts'
import type { ViteDevServer } from '../server/types.ts'
import { PageEdits, relationsOf } from './edits.ts'
import { finishPage, preparePage } from './hooks.ts'
import { type InlineCode, type Reference, collectReferences, isLocalUrl, mapUrls } from './references.ts'
import { injectTags } from './tags.ts'
import type { IndexHtmlTransformContext } from './types.ts'

export type DevHtmlTransform = (
  server: ViteDevServer,
  url: string,
  html: string,
  originalUrl?: string,
) => Promise<string>

export function createDevHtmlTransform(config: ResolvedConfig): DevHtmlTransform {
  const pluginContext = createBareContext(config.logger, true)
  return async (server, url, html, originalUrl) => {
    const pathname = tryDecodeURI(cleanUrl(url)) ?? cleanUrl(url)
    const filename = url.startsWith(FS_PREFIX)
      ? fsPathFromId(pathname)
      : normalizePath(path.join(config.root, pathname))
    const run = { config, pluginContext, page: { path: url, filename, server, originalUrl } }
    const edits = new PageEdits(await preparePage(html, run))
    await new DevPage(server, run.page, pathname, { file: filename, html }, edits).rewrite()
    const client = { tag: 'script', attrs: { type: 'module', src: joinUrlSegments(config.base, CLIENT_PUBLIC_PATH) } }
    return finishPage(injectTags(edits.toString(), [client]), run)
  }
}

class DevPage {
  readonly #server: ViteDevServer
  readonly #source: PageSource
  readonly #edits: PageEdits
  /** Decoded, and without the base. */
  readonly #pathname: string
  /** What the inline modules hang from. It is virtual if the server made the page up. */
  readonly #owner: string
  /** The page stands in for another address, from which its relative URLs would lead nowhere. */
  readonly #isFallback: boolean
  readonly #counts = { js: 0, css: 0 }

  constructor(
    server: ViteDevServer,
    page: IndexHtmlTransformContext,
    pathname: string,
    source: PageSource,
    edits: PageEdits,
  ) {
    this.#server = server
    this.#source = source
    this.#edits = edits
    this.#pathname = pathname.startsWith('/') ? pathname : `/${pathname}`
    const madeUp = `\0${this.#pathname}${this.#pathname.endsWith('/') ? 'index.html' : ''}`
    this.#owner = isFile(source.file) ? this.#pathname : madeUp
    this.#isFallback = pathname === '/index.html' && Boolean(page.originalUrl) && page.originalUrl !== '/'
  }

  async rewrite(): Promise<void> {
    const references = collectReferences(this.#edits, this.#server.config)
    await Promise.all(references.map((reference) => this.#rewriteOne(reference)))
  }

  async #rewriteOne(reference: Reference): Promise<void> {
    const { element } = reference
    const edits = this.#edits
    switch (reference.kind) {
      case 'inline-module':
        edits.addAttribute(element, 'src', this.#serveInlineModule(reference))
        return edits.setContent(element, '')
      case 'style':
        return edits.setContent(element, await this.#compileStyle('direct', reference))
      case 'style-attribute':
        return edits.setValue(reference.attribute, await this.#compileStyle('inline-css&style-attr', reference))
      case 'classic-import':
        return edits.replace(
          reference.start,
          reference.end,
          /^[./]/.test(reference.url) ? this.#url(reference.url) : reference.url,
        )
      default: {
        const isModule =
          reference.kind === 'script' ? reference.isModule : relationsOf(element).includes('modulepreload')
        const map = (url: string) => (isModule ? this.#moduleUrl(url) : this.#url(url))
        return edits.setValue(reference.attribute, await mapUrls(reference, map))
      }
    }
  }

  #url(url: string): string {
    if (!isLocalUrl(url) || (url[0] !== '/' && !this.#isFallback)) return url
    return joinUrlSegments(this.#server.config.base, url.replace(/^\.\//, ''))
  }

  /** An updated module is imported with its timestamp, and would run twice if the page named it without. */
  #moduleUrl(url: string): string {
    if (!isLocalUrl(url)) return url
    const decoded = tryDecodeURI(url) ?? url
    const fromRoot = url[0] === '/' ? decoded : path.posix.join(this.#pathname.replace(/[^/]*$/, ''), decoded)
    if (checkPublicFile(fromRoot, this.#server.config)) return this.#url(url)
    this.#warmUp(fromRoot)
    const timestamp = this.#server.environments.client.moduleGraph.urlToModuleMap.get(fromRoot)?.lastHMRTimestamp
    return this.#url(timestamp ? injectQuery(url, `t=${timestamp}`) : url)
  }

  #warmUp(url: string): void {
    const { client } = this.#server.environments
    if (client.config.dev.preTransformRequests) void client.warmupRequest(url)
  }

  #serveInlineModule(inline: InlineCode): string {
    const { config, environments } = this.#server
    const query = `?html-proxy&index=${this.#counts.js++}.js`
    const url = this.#owner + query
    if (storeInlineModule(config, url, inline, this.#source)) {
      const { moduleGraph } = environments.client
      const stale = moduleGraph.getModuleById(this.#isVirtual() ? url : this.#source.file + query)
      if (stale) moduleGraph.invalidateModule(stale)
    }
    this.#warmUp(url)
    return joinUrlSegments(config.base, encodePath(this.#isVirtual() ? wrapId(this.#owner) : this.#owner)) + query
  }

  async #compileStyle(kind: string, inline: InlineCode): Promise<string> {
    const { config, environments, watcher } = this.#server
    const { moduleGraph, pluginContainer } = environments.client
    const url = `${this.#owner}?html-proxy&${kind}&index=${this.#counts.css++}.css`
    storeInlineModule(config, url, inline, this.#source)
    // Taken before any wait: another request for the page may store other code under the same URL.
    const { code } = loadInlineModule(config, url, false)
    const module = await moduleGraph.ensureEntryFromUrl(url, false)
    if (!this.#isVirtual() && !isInside(config.root, this.#source.file)) watcher.add(this.#source.file)
    const result = await pluginContainer.transform(code, module.id!)
    const css = result.code === code ? inline.code : result.code
    if (kind !== 'direct') return css.trim()
    const comment = config.css.devSourcemap ? this.#mapComment(result.map, module.id!) : ''
    // The indent that placed the code in the page matters only to a map.
    return (comment || css === inline.code ? css : css.trimStart()).replace(/<\/(?=style)/gi, '<\\/') + comment
  }

  #mapComment(map: { mappings: string; sources?: string[]; sourcesContent?: string[] } | null, id: string): string {
    if (!map?.mappings || !map.sources) return ''
    const { file, html } = this.#source
    const isPage = (source: string) => source === id || source === file
    const sourcesContent = map.sources.map((source, index) => (isPage(source) ? html : map.sourcesContent?.[index]))
    const json = JSON.stringify({
      ...map,
      sources: map.sources.map((source) => (isPage(source) ? file : source)),
      sourcesContent,
    })
    return `\n${inlineMapComment('css', json)}`
  }

  #isVirtual(): boolean {
    return this.#owner[0] === '\0'
  }
}
