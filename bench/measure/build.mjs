import { once } from 'node:events'
import fs from 'node:fs'
import http from 'node:http'
import path from 'node:path'
import { gzipSync } from 'node:zlib'
import sirv from 'sirv'
import { clearCaches, editApp } from '../workspace.mjs'
import { runProcess } from './process.mjs'

function gzipSize(dist) {
  const files = fs.readdirSync(dist, { recursive: true }).filter((file) => /\.(js|css)$/.test(file))
  return files.reduce((sum, file) => sum + gzipSync(fs.readFileSync(path.join(dist, file))).length, 0)
}

/** Serves `dist`, opens it, and hands the tab to `use`. */
async function visit(browser, dist, use) {
  const server = http.createServer(sirv(dist, { dev: true })).listen(0, '127.0.0.1')
  await once(server, 'listening')
  try {
    return await browser.withTab(async (tab) => {
      await tab.visit(`http://127.0.0.1:${server.address().port}/`)
      return use(tab)
    })
  } finally {
    server.close().closeAllConnections()
  }
}

/** A build with no cache, then one in a new process after an edit. */
export async function measureBuild({ command, folder, app, tool, browser, isFirst }) {
  const dist = path.join(folder, 'dist')
  const check = async (condition) => {
    tool.finish?.(folder)
    if (isFirst) await visit(browser, dist, (tab) => tab.until(condition))
  }
  clearCaches(folder)
  const { time: cold, memory } = await runProcess(command, folder)
  const gzip = gzipSize(dist)
  await check(app.isRendered)
  const showsEdit = editApp(folder, app)
  const { time: rebuild } = await runProcess(command, folder)
  await check(`${app.isRendered} && ${showsEdit}`)
  return { cold, rebuild, memory, gzip }
}

const RECORD_FAULT = `<script>
addEventListener('error', (event) => (window.fault ??= event.message))
addEventListener('unhandledrejection', (event) => (window.fault ??= String(event.reason)))
</script>`

/** Makes the page do what it does in a browser without modules, and keep its first uncaught error. */
function forceLegacyPath(dist) {
  const file = path.join(dist, 'index.html')
  const modern = /<script[^>]* type="module"[^>]*>[^]*?<\/script>|<link[^>]* rel="modulepreload"[^>]*>/g
  const page = fs.readFileSync(file, 'utf8').replace(modern, '')
  fs.writeFileSync(file, page.replaceAll(/(<script[^>]*) nomodule/g, '$1').replace('<script', `${RECORD_FAULT}$&`))
}

/** What kept the legacy chunks from rendering, if anything did. */
function legacyFault(browser, dist, app) {
  forceLegacyPath(dist)
  return visit(browser, dist, async (tab) => {
    await tab.until(`window.fault || (${app.isRendered} && 'System' in window)`)
    return (await tab.evaluate('window.fault')).result.value
  }).catch(() => 'the app never showed')
}

/** A build whose output throws has still done the work, so its figures count, with the `fault` beside them. */
export async function measureLegacy({ command, folder, app, tool, browser, isFirst }) {
  const dist = path.join(folder, 'dist')
  clearCaches(folder)
  const { time: cold, memory } = await runProcess(command, folder, { LEGACY_PLUGIN: tool.legacyPlugin })
  const fault = isFirst ? await legacyFault(browser, dist, app) : undefined
  return { cold, memory, gzip: gzipSize(dist), fault }
}

const IMPORT_PAIRS = 7

/** What importing the package adds to starting Node. Both times are short and noisy, so the least of several counts. */
export async function measureImport({ command, folder }) {
  let [bare, loaded] = [Infinity, Infinity]
  for (let pair = 0; pair < IMPORT_PAIRS; pair++) {
    bare = Math.min(bare, (await runProcess(command.with(-1, '0'), folder)).time)
    loaded = Math.min(loaded, (await runProcess(command, folder)).time)
  }
  return { import: loaded - bare }
}
