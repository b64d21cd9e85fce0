import MagicString from 'magic-string'
import type { SourceDescription } from '../plugin/types.ts'

export type CodeEdit = [start: number, end: number, text: string]

/** Applies edits that do not overlap, as the result of a hook. */
export function editCode(code: string, edits: CodeEdit[], withMap: boolean): SourceDescription | undefined {
  if (edits.length === 0) return
  const edited = new MagicString(code)
  for (const [start, end, text] of edits) {
    if (start === code.length) edited.append(text)
    else if (start === end) edited.appendLeft(start, text)
    else edited.update(start, end, text)
  }
  return { code: edited.toString(), map: withMap ? edited.generateMap({ hires: 'boundary' }) : null }
}
