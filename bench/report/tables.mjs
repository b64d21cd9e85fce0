import { FIGURES, figuresOf } from './figures.mjs'

const HEADINGS = { build: 'Build', dev: 'Dev server', legacy: 'Build for IE 11', import: 'Importing the package' }

function comparison(name, ours, vite) {
  if (!vite) return ''
  const percent = (ours / vite - 1) * 100
  return name === 'gzip' ? ` (${percent > 0 ? '+' : ''}${percent.toFixed(1)}%)` : ` (${(vite / ours).toFixed(1)}x)`
}

function table(results, kind) {
  const rows = results.filter((result) => result.kind === kind)
  const names = Object.keys(FIGURES).filter((name) => rows.some(({ figures }) => name in figures))
  const cells = ({ app, tool, figures, error }) =>
    names.map((name) => {
      if (!(name in figures)) return error ? 'failed' : ''
      const vite = tool === 'vivace' ? figuresOf(results, kind, app, 'vite')?.[name] : undefined
      return FIGURES[name].format(figures[name]) + comparison(name, figures[name], vite)
    })
  const header = ['App', 'Tool', ...names.map((name) => FIGURES[name].title)]
  const lines = [
    header,
    header.map(() => '---'),
    ...rows.map((row) => [row.app, row.tool + (row.fault ? ' (*)' : ''), ...cells(row)]),
  ]
  const widths = header.map((_, column) => Math.max(...lines.map((line) => line[column].length)))
  const text = lines.map((line) => `| ${line.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`)
  const notes = rows
    .filter(({ fault }) => fault)
    .map(({ app, tool, fault }) => `\n(*) The output of ${tool} for ${app} does not render: \`${fault}\``)
  return [...text, ...notes].join('\n')
}

/** Markdown. A ratio in brackets is Vite's figure divided by Vivace's. */
export function formatTables({ machine, results }) {
  const kinds = [...new Set(results.map(({ kind }) => kind))]
  return [machine, ...kinds.map((kind) => `### ${HEADINGS[kind]}\n\n${table(results, kind)}`)].join('\n\n')
}
