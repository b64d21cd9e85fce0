// Drives Chromium over its debugging pipe. Playwright would record each request, which doubles the cost of one
// and so would flatter the server that needs fewer.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { findChromium } from '../../__test__/support/chromium.mjs'

const FLAGS = [
  '--headless',
  '--no-sandbox',
  '--disable-gpu',
  '--disable-dev-shm-usage',
  '--no-first-run',
  '--no-proxy-server',
]
const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-background-timer-throttling',
  // Each new window would load these pages of the browser's own, for a second of CPU, while a server starts.
  '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup',
]

function connect(child) {
  const waiting = new Map()
  let [unread, lastId] = ['', 0]
  child.stdio[4].setEncoding('utf8').on('data', (text) => {
    const messages = (unread + text).split('\0')
    unread = messages.pop()
    for (const message of messages.map((each) => JSON.parse(each))) waiting.get(message.id)?.(message)
  })
  return async (method, params = {}, sessionId = undefined) => {
    const id = ++lastId
    child.stdio[3].write(`${JSON.stringify({ id, method, params, sessionId })}\0`)
    const { result, error } = await new Promise((resolve) => waiting.set(id, resolve))
    waiting.delete(id)
    if (error) throw new Error(`${method}: ${error.message}`)
    return result
  }
}

/** A tab with an empty HTTP cache. */
async function openTab(send, patience) {
  const { browserContextId } = await send('Target.createBrowserContext')
  const { targetId } = await send('Target.createTarget', { url: 'about:blank', browserContextId })
  const { sessionId } = await send('Target.attachToTarget', { targetId, flatten: true })
  let isClosed = false
  const evaluate = (expression) => send('Runtime.evaluate', { expression, awaitPromise: true }, sessionId)
  return {
    evaluate,
    visit: (url) => send('Page.navigate', { url }, sessionId),
    reload: () => send('Page.reload', {}, sessionId),
    close() {
      isClosed = true
      return send('Target.disposeBrowserContext', { browserContextId })
    },
    /** Waits, across reloads, until the expression is true in the page. */
    async until(condition) {
      const deadline = Date.now() + patience
      const watch = `new Promise((done) => { const look = () => (${condition}) ? done(true) : setTimeout(look, 4); look(); setTimeout(done, 5000) })`
      while (!isClosed && !(await evaluate(watch).catch(() => sleep(4)))?.result.value) {
        if (Date.now() > deadline) throw new Error(`The page never reached: ${condition}`)
      }
    },
  }
}

export async function launchBrowser(patience) {
  const profile = fs.mkdtempSync(path.join(os.tmpdir(), 'vivace-bench-browser-'))
  const args = [...FLAGS, ...QUIET, '--remote-debugging-pipe', `--user-data-dir=${profile}`]
  const child = spawn(await findChromium(), args, { stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'] })
  const send = connect(child)
  return {
    version: (await send('Browser.getVersion')).product,
    async withTab(use) {
      const tab = await openTab(send, patience)
      return use(tab).finally(tab.close)
    },
    async close() {
      void send('Browser.close')
      await once(child, 'exit')
      fs.rmSync(profile, { recursive: true, force: true, maxRetries: 5 })
    },
  }
}
