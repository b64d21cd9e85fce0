import { type PageElement, scanPage } from '../addon/html.ts'
import { PageEdits, findAttribute, relationsOf } from './edits.ts'
import { injectTags } from './tags.ts'

const GUARDED_LINKS = new Set(['stylesheet', 'modulepreload', 'preload'])

/** Code that adds styles and preloads at run time reads the nonce from this tag. */
export function injectNonceMeta(html: string, nonce: string): string {
  return injectTags(html, [{ tag: 'meta', injectTo: 'head', attrs: { property: 'csp-nonce', nonce } }])
}

/** Gives the nonce to every script, style and preload that has none. */
export function addNonces(html: string, nonce: string): string {
  const edits = new PageEdits(html)
  for (const element of scanPage(html).elements) {
    if (isGuarded(element) && !findAttribute(element, 'nonce')) edits.addAttribute(element, 'nonce', nonce)
  }
  return edits.toString()
}

function isGuarded(element: PageElement): boolean {
  if (element.name === 'link') return relationsOf(element).some((relation) => GUARDED_LINKS.has(relation))
  return element.name === 'script' || element.name === 'style'
}
