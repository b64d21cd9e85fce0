import fs from 'node:fs'
import { scanPage } from '../addon/html.ts'
import { PageEdits, findAttribute } from './edits.ts'
import { injectTags } from './tags.ts'

/** Pages are written as UTF-8 without a byte-order mark, however they were saved, so they have to say that. */
export function declareUtf8(html: string, file: string): string {
  const edits = new PageEdits(html)
  let isDeclared = false
  for (const element of scanPage(html).elements) {
    if (element.name !== 'meta') continue
    const charset = findAttribute(element, 'charset')
    const isHeader = findAttribute(element, 'http-equiv')?.value.toLowerCase() === 'content-type'
    const declaration = charset ?? (isHeader ? findAttribute(element, 'content') : undefined)
    if (!declaration) continue
    isDeclared = true
    if (!/utf-?8/i.test(declaration.value)) edits.setValue(declaration, charset ? 'utf-8' : 'text/html; charset=utf-8')
  }
  if (isDeclared || Buffer.byteLength(html) === html.length || !startsWithMark(file)) return edits.toString()
  return injectTags(html, [{ tag: 'meta', attrs: { charset: 'utf-8' } }])
}

function startsWithMark(file: string): boolean {
  return fs.existsSync(file) && /^(?:efbbbf|fffe|feff)/.test(fs.readFileSync(file).toString('hex', 0, 3))
}
