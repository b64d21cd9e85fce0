import type { SourceMap } from '../../bundler/output/types.ts'

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'

function vlq(value: number): string {
  let text = ''
  let rest = value < 0 ? 1 - 2 * value : 2 * value
  for (; rest > 31; rest >>>= 5) text += DIGITS[32 | (rest & 31)]
  return text + DIGITS[rest]
}

/** Maps each word of a text, and each character between words, to itself. */
export function identityMap(text: string, source: string): SourceMap {
  let [lastLine, lastColumn] = [0, 0]
  const lines = text.split('\n').map((content, line) => {
    const segments = Array.from(content.matchAll(/\w+|[^]/g), ({ index }) => {
      const step = vlq(line === lastLine ? index - lastColumn : index)
      const segment = `${step}A${vlq(line - lastLine)}${vlq(index - lastColumn)}`
      lastLine = line
      lastColumn = index
      return segment
    })
    return segments.join(',')
  })
  const map = {
    version: 3,
    sources: [source],
    sourcesContent: [text],
    names: [] as string[],
    mappings: lines.join(';'),
  }
  return Object.defineProperty(map, 'toString', { value: () => JSON.stringify(map) }) as SourceMap
}
