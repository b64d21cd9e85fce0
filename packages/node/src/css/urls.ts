import type { UrlReference } from '../addon/css.ts'

export interface Replacement {
  start: number
  end: number
  text: string
}

/** False for what no file stands behind: other hosts, data, fragments and the markers of a build. */
export function namesFile(url: string): boolean {
  return !/^\s*(?:$|#|\/\/|[a-z][a-z\d+.-]+:|__VITE_(?:PUBLIC_)?ASSET__)/i.test(url)
}

export function unescapeUrl(url: string): string {
  return url.replace(/\\(?:([\da-f]{1,6})\s?|([^]))/gi, (_, hex?: string, character = '') =>
    hex ? String.fromCodePoint(Math.min(parseInt(hex, 16), 0x10ffff)) : character,
  )
}

function writeUrl(url: string, { quote, bare }: UrlReference): string {
  if (!quote && !/[\s'"()%\\]/.test(url)) return url
  const mark = quote === "'" && !url.includes("'") ? quote : '"'
  const string = mark + url.replace(/["\\]/g, '\\$&') + mark
  return bare ? `url(${string})` : string
}

/** Asks for the new form of each address, one after another so that assets are emitted in a repeatable order. */
export async function urlReplacements(
  urls: UrlReference[],
  rewrite: (url: string) => Promise<string | undefined>,
): Promise<Replacement[]> {
  const replacements: Replacement[] = []
  for (const reference of urls) {
    const url = namesFile(reference.url) && (await rewrite(unescapeUrl(reference.url)))
    if (url) replacements.push({ start: reference.start, end: reference.end, text: writeUrl(url, reference) })
  }
  return replacements
}

export function applyReplacements(code: string, replacements: Replacement[]): string {
  const changed = replacements.map(({ start, text }, index) => code.slice(replacements[index - 1]?.end, start) + text)
  return changed.join('') + code.slice(replacements.at(-1)?.end)
}
