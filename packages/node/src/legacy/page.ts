// The tags that let each browser pick its own chunks.
import { jsonInScript } from '../html/edits.ts'
import type { HtmlTagDescriptor } from '../html/types.ts'
import { ENTRY_TAG_ID, POLYFILLS_TAG_ID, detectModern, fallBack, startEntry } from './snippets.ts'

export interface PageUrls {
  modernPolyfills?: string
  legacyPolyfills?: string
  legacyEntry?: string
  /** With `build.chunkImportMap`, the file behind each name that legacy chunks import. */
  legacyImports?: Record<string, string>
}

export function pageTags(urls: PageUrls, hasModern: boolean): HtmlTagDescriptor[] {
  const tags: HtmlTagDescriptor[] = []
  const add = (injectTo: HtmlTagDescriptor['injectTo'], attrs: HtmlTagDescriptor['attrs'], children?: string) =>
    tags.push({ tag: 'script', attrs, children, injectTo })
  if (urls.modernPolyfills) add('head-prepend', { type: 'module', crossorigin: true, src: urls.modernPolyfills })
  if (!urls.legacyEntry) return tags
  if (urls.legacyImports) add('body', { type: 'systemjs-importmap' }, jsonInScript({ imports: urls.legacyImports }))
  const legacy = { nomodule: hasModern, crossorigin: true }
  add('body', { ...legacy, id: POLYFILLS_TAG_ID, src: urls.legacyPolyfills })
  add('body', { ...legacy, id: ENTRY_TAG_ID, 'data-src': urls.legacyEntry }, startEntry)
  if (hasModern) for (const code of [detectModern, fallBack]) add('head', { type: 'module' }, code)
  return tags
}

/** With no modern output, the page's own module tags lead to legacy chunks, which are no modules. */
export function withoutModuleTags(html: string): string {
  return html.replace(
    /[ \t]*(?:<script type="module"[^>]* crossorigin[^>]*><\/script>|<link rel="modulepreload"[^>]*>)\n?/g,
    '',
  )
}
