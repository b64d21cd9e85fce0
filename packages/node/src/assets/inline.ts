import { loadMimeTypes } from './types.ts'

/** An SVG stays text, which compresses better than base64, unless its white space or quotes carry meaning. */
export async function toDataUrl(file: string, content: Buffer): Promise<string> {
  if (file.endsWith('.svg')) {
    const text = content.toString()
    if (!/<text|<foreignObject|\ufffd/.test(text) && !hasNestedQuotes(text)) {
      return `data:image/svg+xml,${escapeSvg(text)}`
    }
  }
  const type = (await loadMimeTypes())(file) ?? 'application/octet-stream'
  return `data:${type};base64,${content.toString('base64')}`
}

function hasNestedQuotes(svg: string): boolean {
  return svg.includes("'") && svg.includes('"')
}

function escapeSvg(svg: string): string {
  const compact = svg.trim().replace(/>\s+</g, '><').replace(/\s+/g, ' ').replaceAll('"', "'")
  return compact.replace(/[%#<>\\ ]/g, (character) => `%${character.charCodeAt(0).toString(16)}`)
}

export function isGitLfsPointer(content: Buffer): boolean {
  return content.toString('latin1', 0, 34) === 'version https://git-lfs.github.com'
}
