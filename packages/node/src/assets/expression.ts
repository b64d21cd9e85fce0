// In scripts, a built file is named through `import.meta`, which the bundler fills in without reading the chunk again.
import { ASSET_MARKERS } from './markers.ts'

export const PUBLIC_URL_PROPERTY = 'VITE_PUBLIC_URL_'

export function fileUrlExpression(referenceId: string): string {
  return `import.meta.ROLLDOWN_FILE_URL_${referenceId}`
}

/** An expression that gives `text` with each of its markers replaced by the URL. It is safe in any position. */
export function textToExpression(text: string): string {
  const parts: string[] = []
  let literal = ''
  let cursor = 0
  for (const { 0: marker, 1: referenceId, 2: postfix = '', 3: key, index } of text.matchAll(ASSET_MARKERS)) {
    literal += text.slice(cursor, index)
    if (literal) parts.push(JSON.stringify(literal))
    parts.push(referenceId ? fileUrlExpression(referenceId) : `import.meta.${PUBLIC_URL_PROPERTY}${key}`)
    literal = postfix
    cursor = index + marker.length
  }
  literal += text.slice(cursor)
  if (literal || parts.length === 0) parts.push(JSON.stringify(literal))
  return parts.length === 1 ? parts[0] : `(${parts.join(' + ')})`
}
