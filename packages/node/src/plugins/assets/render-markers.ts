import { replaceAssetMarkers } from '../../assets/markers.ts'
import { urlInScript } from '../../build/urls.ts'
import { type CodeEdit, editCode } from '../../code/edit.ts'
import type { FunctionPluginHooks } from '../../plugin/types.ts'

/** Fills in the markers that other plugins write into strings. Ours go through `import.meta`, and never get here. */
export const renderMarkers: FunctionPluginHooks['renderChunk'] = function (code, chunk, options) {
  const { environment } = this
  const found: { start: number; end: number; url: ReturnType<typeof urlInScript> }[] = []
  replaceAssetMarkers(code, this, (file, marker, start) => {
    if (file.type === 'asset') chunk.viteMetadata?.importedAssets.add(file.fileName)
    found.push({
      start,
      end: start + marker.length,
      url: urlInScript(environment, file, chunk.fileName, options.format),
    })
    return marker
  })

  const needsQuotes = found.some(({ url }) => typeof url !== 'string')
  const strings = needsQuotes ? stringsOf(this.parse(code)) : []
  const edits: CodeEdit[] = []
  const wrapped = new Set<QuotedSpan>()
  for (const { start, end, url } of found) {
    if (typeof url === 'string') {
      edits.push([start, end, url.replace(/['"`\\]|\$(?={)/g, '\\$&')])
      continue
    }
    const string = strings.find((span) => span.start <= start && end <= span.end)
    if (!string) continue
    const quote = string.type === 'Literal' && code[string.start]
    edits.push([start, end, quote ? `${quote}+(${url.runtime})+${quote}` : `\${${url.runtime}}`])
    if (quote) wrapped.add(string)
  }
  // A string that became a sum has to stay one operand.
  for (const { start, end } of wrapped)
    edits.push([start, start + 1, `(${code[start]}`], [end - 1, end, `${code[start]})`])
  return editCode(code, edits, Boolean(options.sourcemap))
}

interface QuotedSpan {
  type: string
  start: number
  end: number
}

/** The string literals and the texts of templates: a minifier is free to choose the quotes. */
function stringsOf(program: object): QuotedSpan[] {
  const strings: QuotedSpan[] = []
  const pending = [program]
  while (pending.length > 0) {
    const node = pending.pop() as QuotedSpan
    if (node.type === 'Literal' || node.type === 'TemplateElement') strings.push(node)
    else for (const child of Object.values(node)) if (child && typeof child === 'object') pending.push(child)
  }
  return strings
}
