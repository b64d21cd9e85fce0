import os from 'node:os'
import path from 'node:path'
import { parseArgs } from 'node:util'
import { TOOLS } from './tools.mjs'

const KINDS = ['build', 'dev', 'legacy', 'import']

const OPTIONS = {
  apps: [
    'react-1k,react-10k,libraries,vue-1k,chain-10k,lazy-2k',
    'libraries, or react, vue, chain or lazy with any size',
  ],
  tools: [Object.keys(TOOLS).join(), 'the tools to run'],
  kinds: [KINDS.join(), 'what to measure'],
  runs: ['5', 'samples of each figure, of which the median counts'],
  budget: ['60', 'seconds after which a tool takes no further sample of an app'],
  timeout: ['300', 'seconds that a page may take to render'],
  dir: [path.join(os.tmpdir(), 'vivace-bench'), 'where the apps and their packages go'],
  json: ['', 'a file for the samples'],
  chart: ['', 'a file for an SVG of the headline figures'],
  generate: [false, 'only write the apps'],
  help: [false, 'print this'],
}

function chosen(list, known) {
  const unknown = list.split(',').find((name) => !known.includes(name))
  if (unknown !== undefined) throw new Error(`"${unknown}" is none of ${known.join(', ')}.`)
  return list.split(',')
}

export function readOptions() {
  const entries = Object.entries(OPTIONS)
  const options = Object.fromEntries(entries.map(([name, [value]]) => [name, { type: typeof value, default: value }]))
  const { values } = parseArgs({ options })
  if (values.help) {
    const lines = entries.map(
      ([name, [value, meaning]]) => `  --${name.padEnd(9)} ${meaning}${(value && ` (${value})`) || ''}`,
    )
    console.log(['npm run bench -- [options]', ...lines].join('\n'))
    process.exit()
  }
  return {
    ...values,
    dir: path.resolve(values.dir),
    apps: values.apps.split(','),
    tools: chosen(values.tools, Object.keys(TOOLS)),
    kinds: chosen(values.kinds, KINDS),
  }
}
