// Measures Vivace beside its peers. `--help` lists the options.
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { describeApp } from './apps/index.mjs'
import { launchBrowser } from './measure/browser.mjs'
import { measureBuild, measureImport, measureLegacy } from './measure/build.mjs'
import { measureDev } from './measure/dev.mjs'
import { readOptions } from './options.mjs'
import { drawChart } from './report/chart.mjs'
import { summarize } from './report/figures.mjs'
import { formatTables } from './report/tables.mjs'
import { TOOLS } from './tools.mjs'
import { generateApp, installPackages } from './workspace.mjs'

const MEASURES = { build: measureBuild, dev: measureDev, legacy: measureLegacy, import: measureImport }
const options = readOptions()
const apps = options.apps.map(describeApp)

/** The tools take turns, so that a change in the machine's load falls on all alike. */
async function compare(kind, app, browser) {
  const results = options.tools
    .filter((tool) => TOOLS[tool][kind]?.(app))
    .map((tool) => ({ kind, app: app.name, tool, samples: [], seconds: 0 }))
  for (let round = 0; round < options.runs; round++) {
    for (const result of results.filter(({ error, seconds }) => !error && seconds <= options.budget)) {
      const tool = TOOLS[result.tool]
      const folder = path.join(options.dir, tool.side, app.files ? app.name : '')
      const started = performance.now()
      try {
        result.samples.push(
          await MEASURES[kind]({ command: tool[kind](app), folder, app, tool, browser, isFirst: round === 0 }),
        )
      } catch (error) {
        Object.assign(result, { error: error.message, samples: [] })
      }
      result.seconds += (performance.now() - started) / 1000
      console.error(
        kind,
        app.name,
        result.tool,
        result.error ??
          JSON.stringify(result.samples.at(-1), (_, value) => (value?.toFixed ? Math.round(value) : value)),
      )
    }
  }
  return results.map((result) => ({ ...result, figures: summarize(result.samples), fault: result.samples[0]?.fault }))
}

async function measureAll() {
  const browser = await launchBrowser(options.timeout * 1000)
  const results = []
  try {
    for (const kind of options.kinds) {
      const subjects = kind === 'import' ? [{ name: 'none' }] : apps.filter(({ kinds }) => kinds.includes(kind))
      for (const app of subjects) results.push(...(await compare(kind, app, browser)))
    }
  } finally {
    await browser.close()
  }
  const hardware = `${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, ${Math.round(os.totalmem() / 2 ** 30)} GB`
  return { machine: `${hardware}, ${os.type()}, Node ${process.versions.node}, ${browser.version}`, results }
}

installPackages(options.dir)
for (const app of apps) for (const side of ['vite', 'vivace']) generateApp(options.dir, side, app)
console.error(`The apps are in ${options.dir}.`)

if (!options.generate) {
  const report = await measureAll()
  console.log(formatTables(report))
  if (options.json) fs.writeFileSync(options.json, JSON.stringify(report, null, 2))
  if (options.chart) fs.writeFileSync(options.chart, drawChart(report))
  if (report.results.some(({ tool, error, fault }) => tool === 'vivace' && (error || fault))) process.exitCode = 1
}
