import { FIGURES, figuresOf } from './figures.mjs'

const HEADLINES = [
  ['Build', 'build', 'react-10k', 'cold'],
  ['Build after an edit', 'build', 'react-10k', 'rebuild'],
  ['Build', 'build', 'libraries', 'cold'],
  ['Build', 'build', 'vue-1k', 'cold'],
  ['Dev start to render', 'dev', 'react-10k', 'start'],
  ['Dev reload', 'dev', 'react-10k', 'reload'],
  ['Build for IE 11', 'legacy', 'libraries', 'cold'],
]
const COLORS = { vivace: '#c2410c', vite: '#94a3b8' }
const [LEFT, BAR, ROW, TOP] = [170, 420, 48, 44]

function drawPair({ title, app, name, values }, index) {
  const y = TOP + index * ROW
  const longest = Math.max(...Object.values(values))
  const bars = Object.entries(values).map(([tool, value], line) => {
    const width = Math.max(Math.round((value / longest) * BAR), 1)
    const ratio = tool === 'vivace' ? ` (${(values.vite / value).toFixed(1)}x)` : ''
    return `<rect x="${LEFT}" y="${y + line * 18}" width="${width}" height="15" fill="${COLORS[tool]}"/>
<text x="${LEFT + width + 6}" y="${y + line * 18 + 12}">${FIGURES[name].format(value)}${ratio}</text>`
  })
  return [
    `<text x="16" y="${y + 12}" font-weight="600">${title}</text>`,
    `<text x="16" y="${y + 30}">${app}</text>`,
    ...bars,
  ]
}

/** An SVG of those headline figures that the run measured for both tools. Each pair of bars has its own scale. */
export function drawChart({ results }) {
  const pairs = HEADLINES.map(([title, kind, app, name]) => {
    const values = Object.fromEntries(
      Object.keys(COLORS).map((tool) => [tool, figuresOf(results, kind, app, tool)?.[name]]),
    )
    return { title, app, name, values }
  }).filter(({ values }) => values.vivace && values.vite)
  const [width, height] = [LEFT + BAR + 120, TOP + pairs.length * ROW]
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif" font-size="13" fill="#1e293b">`,
    '<title>Times of Vivace and Vite. Shorter is faster.</title>',
    `<rect width="${width}" height="${height}" rx="6" fill="#fff"/>`,
    `<rect x="${LEFT}" y="14" width="12" height="12" fill="${COLORS.vivace}"/><text x="${LEFT + 18}" y="25">Vivace</text>`,
    `<rect x="${LEFT + 80}" y="14" width="12" height="12" fill="${COLORS.vite}"/><text x="${LEFT + 98}" y="25">Vite 8.4.4</text>`,
    ...pairs.flatMap(drawPair),
    '</svg>\n',
  ].join('\n')
}
