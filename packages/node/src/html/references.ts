// What a page refers to. The dev server and the build read the same list, and treat each kind in their own way.
import { type Attribute, type PageElement, scanPage } from '../addon/html.ts'
import { lexImports } from '../code/lex.ts'
import type { HtmlAssetSource, ResolvedConfig } from '../config/types.ts'
import { type PageEdits, contentOf, findAttribute, typeOf } from './edits.ts'

/** Code that is written in the page itself, and where it starts. */
export interface InlineCode {
  code: string
  offset: number
}

export type Reference = { element: PageElement } & (
  | { kind: 'script'; attribute: Attribute; isModule: boolean }
  | ({ kind: 'inline-module' | 'style' } & InlineCode)
  | ({ kind: 'style-attribute'; attribute: Attribute } & InlineCode)
  | { kind: 'url' | 'url-set'; attribute: Attribute }
  /** An `import()` of a fixed path in a classic inline script. The span is that of the text between the quotes. */
  | { kind: 'classic-import'; url: string; start: number; end: number }
)

const META_NAMES = /^(?:msapplication-(?:tileimage|(?:square|wide)\d+x\d+logo|config)|twitter:image)$/i
const META_PROPERTIES = /^og:(?:image(?::url)?|(?:image|audio|video):secure_url|audio|video)$/i
const SRC = { srcAttributes: ['src'] }
const SRC_AND_SET = { ...SRC, srcsetAttributes: ['srcset'] }
const SVG_LINK = { srcAttributes: ['href', 'xlink:href'] }

const ASSET_SOURCES: Record<string, HtmlAssetSource> = {
  audio: SRC,
  embed: SRC,
  input: SRC,
  track: SRC,
  img: SRC_AND_SET,
  source: SRC_AND_SET,
  image: SVG_LINK,
  use: SVG_LINK,
  object: { srcAttributes: ['data'] },
  video: { srcAttributes: ['src', 'poster'] },
  link: { srcAttributes: ['href'], srcsetAttributes: ['imagesrcset'] },
  meta: {
    srcAttributes: ['content'],
    filter: ({ attributes: { name = '', property = '' } }) =>
      META_NAMES.test(name.trim()) || META_PROPERTIES.test(property.trim()),
  },
}

/** Lists the references in source order, and removes each `vite-ignore` along with its element's URLs. */
export function collectReferences(edits: PageEdits, config: ResolvedConfig): Reference[] {
  const { html } = edits
  const added = Object.entries(config.html?.additionalAssetSources ?? {})
  const sources = [
    ...Object.entries(ASSET_SOURCES),
    ...added.map(([tag, source]) => [tag.toLowerCase(), source] as const),
  ]
  const references: Reference[] = []
  for (const element of scanPage(html).elements) {
    const ignore = findAttribute(element, 'vite-ignore')
    if (ignore) edits.replace(ignore.start, ignore.end, '')
    else if (element.name === 'script') references.push(...scriptReferences(html, element))
    else
      for (const [tag, source] of sources) if (tag === element.name) references.push(...urlReferences(element, source))

    const style = findAttribute(element, 'style')
    if (style && /(?:url|image-set)\(/i.test(style.value)) {
      references.push({
        kind: 'style-attribute',
        element,
        attribute: style,
        code: style.value,
        offset: style.nameEnd + 2,
      })
    }
    if (element.name === 'style' && !ignore && ['', 'text/css'].includes(typeOf(element))) {
      const code = contentOf(html, element)
      if (code.trim()) references.push({ kind: 'style', element, code, offset: element.contentStart })
    }
  }
  return references
}

function scriptReferences(html: string, element: PageElement): Reference[] {
  const type = typeOf(element)
  const attribute = findAttribute(element, 'src')
  if (attribute) return [{ kind: 'script', element, attribute, isModule: type === 'module' }]
  const code = contentOf(html, element)
  const offset = element.contentStart
  if (type === 'module') return code.trim() ? [{ kind: 'inline-module', element, code, offset }] : []
  if (!/^$|(?:java|ecma)script$/.test(type) || !/\bimport\s*\(/.test(code)) return []
  return classicImports(code).map(({ url, start }) => {
    return { kind: 'classic-import', element, url, start: offset + start, end: offset + start + url.length }
  })
}

function classicImports(code: string): { url: string; start: number }[] {
  try {
    return lexImports(code).imports.flatMap(({ specifier, start }) => {
      return specifier && code.startsWith(specifier, start + 1) ? [{ url: specifier, start: start + 1 }] : []
    })
  } catch {
    // A classic script is passed through as it is, and may hold a server's template syntax.
    return []
  }
}

function urlReferences(element: PageElement, source: HtmlAssetSource): Reference[] {
  const attributes = Object.fromEntries(element.attributes.toReversed().map(({ name, value }) => [name, value]))
  const named = (kind: 'url' | 'url-set', keys: string[] = []) =>
    keys.flatMap((key) => {
      const attribute = findAttribute(element, key.toLowerCase())
      if (!attribute?.value || source.filter?.({ key, value: attribute.value, attributes }) === false) return []
      return [{ kind, element, attribute }]
    })
  return [...named('url', source.srcAttributes), ...named('url-set', source.srcsetAttributes)]
}

/** Whether the URL may name a file of the project: it has no scheme or host, and more than a query or a fragment. */
export function isLocalUrl(url: string): boolean {
  return !/^(?:$|[?#]|\/\/|[a-z][a-z\d+.-]*:)/i.test(url)
}

/** Maps the URL of an attribute, or each URL of a `srcset`. */
export async function mapUrls(
  { kind, attribute }: { kind: string; attribute: Attribute },
  map: (url: string) => Promise<string> | string,
): Promise<string> {
  if (kind !== 'url-set') return map(attribute.value.trim())
  // A URL may hold commas, as `data:` URLs do: only one at its end closes the candidate.
  const candidates = [...attribute.value.matchAll(/([^\s,]\S*?)(?:,+(?=\s|$)|(?=\s|$)([^,]*))/g)]
  const mapped = candidates.map(async ([, url, size = '']) => `${await map(url)} ${size.trim()}`.trimEnd())
  return (await Promise.all(mapped)).join(', ')
}
