import { readText } from '../code/read.ts'
import { codeFrame, type Diagnostic, positionAt } from '../log/errors.ts'
import { isCSSRequest, isFile } from '../paths/index.ts'

/** One of the compiled sheets that were joined into the text that a diagnostic speaks of. */
export interface JoinedSheet {
  id: string
  code: string
  /** The files that it was made from. */
  files: string[]
}

/**
 * Moves a diagnostic from joined, compiled text to the user's file. A build keeps no maps of style sheets, so the
 * place is found by its text. Where a compiler wrote that text, the frame shows the compiled sheet.
 */
export function locateInSources(diagnostic: Diagnostic, sheets: JoinedSheet[]): Diagnostic {
  if (!diagnostic.loc) return diagnostic
  let offset = offsetOf(sheets.map(({ code }) => code).join(''), diagnostic.loc.line) + diagnostic.loc.column
  const sheet = sheets.find(({ code }, index) => index === sheets.length - 1 || (offset -= code.length) < 0)
  if (!sheet) return diagnostic
  if (offset < 0) offset += sheet.code.length

  const sources = sheet.files
    .filter((file, index) => (index === 0 || isCSSRequest(file)) && isFile(file))
    .map((file) => ({ file, text: readText(file) }))
  const at = (id: string, text: string, place: number) => {
    return { ...diagnostic, id, loc: positionAt(text, place), frame: codeFrame(text, place) }
  }
  if (sources[0]?.text.trimEnd() === sheet.code.trimEnd()) return at(sources[0].file, sources[0].text, offset)

  const lineStart = sheet.code.lastIndexOf('\n', offset - 1) + 1
  const rest = /^[^\r\n{};]*.?/.exec(sheet.code.slice(offset))![0]
  const indent = /^\s*/.exec(sheet.code.slice(lineStart, offset))![0].length
  for (const before of [sheet.code.slice(lineStart + indent, offset), '']) {
    const needle = before + rest
    const source = needle.trim().length > 2 && sources.find(({ text }) => text.includes(needle))
    if (source) return at(source.file, source.text, source.text.indexOf(needle) + before.length)
  }
  return { ...at(sheet.id, sheet.code, offset), message: `${diagnostic.message}, in the compiled style sheet` }
}

function offsetOf(text: string, line: number): number {
  const lineBreak = /\r\n?|[\n\f]/g
  while (--line > 0 && lineBreak.test(text));
  return lineBreak.lastIndex
}
