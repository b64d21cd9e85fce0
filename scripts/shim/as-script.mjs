import { parse } from 'acorn'

export const IMPORT_META = '__importMeta'
const IMPORT = '__import'

const escapeUnit = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`

function editOf({ type, start, end, regex, raw }) {
  // Cached bytecode cannot `import()` by itself.
  if (type === 'ImportExpression') return { start, end: start + 'import'.length, text: IMPORT }
  // esbuild escapes all but these. One wide character would double the size of the script in memory.
  if (type === 'Literal' && regex) return { start, end, text: raw.replace(/[\u0080-\uffff]/g, escapeUnit) }
}

/** Makes CommonJS the function that `packages/node/src/loader` calls. */
export function asScript(code) {
  const edits = []
  for (const pending = [parse(code, { ecmaVersion: 'latest' })]; pending.length > 0;) {
    const node = pending.pop()
    const edit = editOf(node)
    if (edit) edits.push(edit)
    for (const child of Object.values(node)) if (child && typeof child === 'object') pending.push(child)
  }
  edits.sort((left, right) => left.start - right.start)
  const edited = edits.map(({ start, text }, index) => code.slice(edits[index - 1]?.end, start) + text)
  const body = edited.join('') + code.slice(edits.at(-1)?.end)
  return `(function (module, require, ${IMPORT}, ${IMPORT_META}) { 'use strict'; ${body}})\n`
}
