import { once } from 'node:events'
import net from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { median } from '../report/figures.mjs'
import { clearCaches, editApp } from '../workspace.mjs'
import { startProcess } from './process.mjs'

const HOST = '127.0.0.1'
const EDITS = 5
/** Lets the server and the browser finish their background work, as they would while a person reads. */
const PAUSE = 700

async function freePort() {
  const server = net.createServer().listen(0, HOST)
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

async function isListening(port) {
  const socket = net.connect(port, HOST)
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy())
}

async function timed(action) {
  await sleep(PAUSE)
  const started = performance.now()
  await action()
  return performance.now() - started
}

/** Starts the server, opens the app in a new tab as soon as the port answers, and calls `use` once it has rendered. */
function withRenderedApp({ command, folder, app, browser }, use) {
  return browser.withTab(async (tab) => {
    const port = await freePort()
    await sleep(PAUSE)
    const server = startProcess([...command, '--host', HOST, '--port', String(port), '--strictPort'], folder)
    let isOver = false
    const session = async () => {
      while (!(await isListening(port)) && !isOver) await sleep(4)
      await tab.visit(`http://${HOST}:${port}/`)
      await tab.until(app.isRendered)
      return use(server.elapsed(), tab, server)
    }
    try {
      return await Promise.race([session(), server.ended.then(({ code }) => Promise.reject(server.failure(code)))])
    } finally {
      isOver = true
      await server.stop()
    }
  })
}

export async function measureDev(run) {
  const { folder, app } = run
  clearCaches(folder)
  const figures = await withRenderedApp(run, async (start, tab, server) => {
    await tab.evaluate('window.isOld = true')
    const reload = await timed(() => tab.reload().then(() => tab.until(`!window.isOld && ${app.isRendered}`)))
    const edits = []
    while (edits.length < EDITS) edits.push(await timed(() => tab.until(editApp(folder, app))))
    return { start, reload, edit: median(edits), memory: server.memory() }
  })
  return { ...figures, restart: await withRenderedApp(run, (time) => time) }
}
