// The first half of building a page: its scripts and styles become imports, and its assets markers.
import path from 'node:path'
import type { Attribute, PageElement } from '../../addon/html.ts'
import { checkPublicFile } from '../../assets/public.ts'
import { fileToUrl, publicFileToUrl } from '../../assets/urls.ts'
import type { ResolvedConfig } from '../../config/types.ts'
import { declareUtf8 } from '../../html/charset.ts'
import { PageEdits, findAttribute, relationsOf } from '../../html/edits.ts'
import { preparePage } from '../../html/hooks.ts'
import { type InlineCode, type Reference, collectReferences, isLocalUrl, mapUrls } from '../../html/references.ts'
import { colors } from '../../log/colors.ts'
import { codedError, placeIn } from '../../log/errors.ts'
import {
  cleanUrl,
  decodeAddress,
  isCSSRequest,
  isDataUrl,
  isExternalUrl,
  isFile,
  relativePath,
  resolvePath,
} from '../../paths/index.ts'
import type { PluginContext } from '../../plugin/types.ts'
import { resolverOf } from '../../resolve/native.ts'
import { type PageSource, storeInlineModule } from './inline-proxy.ts'

export interface PageEntry {
  /** The module that stands for the page. */
  code: string
  /** Without what is now imported, and with markers for assets and inline styles. */
  html: string
  /** The module of each inline style, by the number in its marker. */
  styles: { id: string; isAttribute: boolean }[]
  isAsync: boolean
}

/** A browser fetches these for a purpose that a `data:` URL defeats. */
const FETCHED_LINKS = /icon$|^(?:apple-touch-startup-image|manifest|preload|modulepreload|prefetch)$/

export async function pageToEntry(context: PluginContext, html: string, file: string): Promise<PageEntry> {
  const config = context.environment.getTopLevelConfig()
  const page = { path: `/${relativePath(config.root, file)}`, filename: file }
  const prepared = declareUtf8(await preparePage(html, { config, pluginContext: context, page }), file)
  return new EntryBuilder(context, config, { file, html }, new PageEdits(prepared)).build()
}

class EntryBuilder {
  readonly #context: PluginContext
  readonly #config: ResolvedConfig
  readonly #page: PageSource
  readonly #edits: PageEdits
  readonly #imports: string[] = []
  readonly #styles: PageEntry['styles'] = []
  /** For each module script, whether it is `async`. */
  readonly #scripts: boolean[] = []
  #inlineModules = 0

  constructor(context: PluginContext, config: ResolvedConfig, page: PageSource, edits: PageEdits) {
    this.#context = context
    this.#config = config
    this.#page = page
    this.#edits = edits
  }

  async build(): Promise<PageEntry> {
    for (const reference of collectReferences(this.#edits, this.#config)) await this.#take(reference)

    const hasScripts = this.#scripts.length > 0
    const isAsync = hasScripts && this.#scripts.every(Boolean)
    if (!isAsync && this.#scripts.some(Boolean)) {
      this.#warn(`Mixed async and defer script modules in ${this.#page.file}: the page's one script will be deferred.`)
    }
    const { modulePreload } = this.#context.environment.config.build
    if (hasScripts && modulePreload && modulePreload.polyfill) this.#imports.unshift('vite/modulepreload-polyfill')
    const code = this.#imports.map((specifier) => `import ${JSON.stringify(specifier)}\n`).join('')
    return { code, html: this.#edits.toString(), styles: this.#styles, isAsync }
  }

  async #take(reference: Reference): Promise<void> {
    const { element } = reference
    const edits = this.#edits
    switch (reference.kind) {
      case 'script':
        return this.#takeScript(element, reference.attribute, reference.isModule)
      case 'inline-module':
        this.#importInline(`index=${this.#inlineModules++}.js`, reference)
        return this.#removeScript(element)
      case 'style':
        return edits.setContent(element, this.#styleMarker(reference, false))
      case 'style-attribute':
        return edits.setValue(reference.attribute, this.#styleMarker(reference, true))
      case 'classic-import': {
        // A data URL could not resolve the imports of the script in it, and a bare name belongs to an import map.
        const url = /^[./]/.test(reference.url) ? await this.#assetUrl(reference.url, false) : reference.url
        return edits.replace(reference.start, reference.end, url)
      }
      default: {
        if (await this.#takeStyleSheet(element, reference.attribute)) return
        const isFetched = element.name === 'meta' || relationsOf(element).some((name) => FETCHED_LINKS.test(name))
        const value = await mapUrls(reference, (url) => this.#assetUrl(url, isFetched ? false : undefined))
        return edits.setValue(reference.attribute, value)
      }
    }
  }

  async #takeScript(element: PageElement, src: Attribute, isModule: boolean): Promise<void> {
    const url = decodedUrl(src.value)
    if (!url || url[0] === '#' || isExternalUrl(url) || isDataUrl(url)) return
    if (checkPublicFile(url, this.#config)) return this.#edits.setValue(src, publicFileToUrl(url, this.#config))
    if (!isModule) {
      const page = relativePath(this.#config.root, this.#page.file)
      return this.#warn(`<script src="${url}"> in "/${page}" can't be bundled without type="module" attribute`)
    }
    const specifier = this.#specifierOf(url)
    const resolved = await this.#context.resolve(specifier, this.#page.file)
    if (!resolved) throw this.#missingScript(src)
    // A page runs its scripts whatever `sideEffects` in package.json says.
    if (!resolved.external && resolved.moduleSideEffects === false) {
      const info = await this.#context.load({ ...resolved, moduleSideEffects: true })
      info.moduleSideEffects ||= true
    }
    this.#imports.push(specifier)
    this.#removeScript(element)
  }

  #removeScript(element: PageElement): void {
    this.#scripts.push(Boolean(findAttribute(element, 'async')))
    this.#edits.remove(element)
  }

  /** A sheet that always applies joins the bundle. One that applies on a condition stays a link. */
  async #takeStyleSheet(element: PageElement, href: Attribute): Promise<boolean> {
    const url = decodedUrl(href.value)
    const isLocal = !isExternalUrl(url) && !isDataUrl(url) && !checkPublicFile(url, this.#config)
    if (element.name !== 'link' || href.name !== 'href' || !isCSSRequest(url) || !isLocal) return false
    if (findAttribute(element, 'media') || findAttribute(element, 'disabled')) return false
    if (relationsOf(element).includes('alternate')) return false
    const specifier = this.#specifierOf(url)
    if (await this.#context.resolve(specifier, this.#page.file)) {
      this.#imports.push(specifier)
      this.#edits.remove(element)
    } else {
      this.#warn(`${url} doesn't exist at build time, it will remain unchanged to be resolved at runtime`)
    }
    return true
  }

  #styleMarker(inline: InlineCode, isAttribute: boolean): string {
    const index = this.#styles.length
    const id = this.#importInline(`inline-css${isAttribute ? '&style-attr' : ''}&index=${index}.css`, inline)
    this.#styles.push({ id, isAttribute })
    return `__VITE_INLINE_CSS__${index}__`
  }

  #importInline(query: string, inline: InlineCode): string {
    const id = `${this.#page.file}?html-proxy&${query}`
    storeInlineModule(this.#config, id, inline, this.#page)
    this.#imports.push(id)
    return id
  }

  /** A URL that names no file is left for the server that hosts the page. */
  async #assetUrl(url: string, inline: boolean | undefined): Promise<string> {
    const { file: name, postfix } = decodeAddress(url)
    const decoded = name + postfix
    if (!isLocalUrl(url)) return url
    if (checkPublicFile(decoded, this.#config)) return publicFileToUrl(decoded, this.#config)
    const file = this.#fileOf(name)
    if (!isFile(file) || (file.endsWith('.html') && this.#context.getModuleInfo(file)?.isEntry)) return url
    this.#context.addWatchFile(file)
    return fileToUrl(this.#context, file + postfix, { inline })
  }

  #fileOf(name: string): string {
    return resolvePath(name[0] === '/' ? this.#config.root : path.dirname(this.#page.file), `./${name}`)
  }

  /** In a page `main.js` is a neighbour, where in a script it would be a package. */
  #specifierOf(url: string): string {
    return !/^[./]/.test(url) && isFile(this.#fileOf(cleanUrl(url))) ? `./${url}` : url
  }

  #missingScript(src: Attribute): Error {
    const { file, html } = this.#page
    const offset = html.indexOf(this.#edits.html.slice(src.start, src.end))
    const place = offset < 0 ? { id: file } : placeIn(file, html, offset)
    const twin = resolverOf(this.#context.environment).caseMismatch(decodedUrl(src.value), file)
    const advice = twin ?? 'Check the path, or add the "vite-ignore" attribute if the server provides this script.'
    return codedError('UNRESOLVED_IMPORT', `Failed to resolve ${src.value} from ${file}\n${advice}`, place)
  }

  #warn(message: string): void {
    this.#context.environment.logger.warnOnce(colors.yellow(message))
  }
}

function decodedUrl(written: string): string {
  const { file, postfix } = decodeAddress(written.trim())
  return file + postfix
}
