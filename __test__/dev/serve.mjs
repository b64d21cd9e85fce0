import { once } from 'node:events'
import http from 'node:http'
import { createServer } from 'vivace'
import { createProject, openPage, until } from '../support/index.mjs'

/** Starts a dev server in this process, on a project of `files`. It closes when the test ends. */
export async function serve(t, files, { server: options, ...config } = {}) {
  let server
  t.after(() => server?.close())
  const project = createProject(t, files)
  const settings = { root: project.root, configFile: false, logLevel: 'silent', ...config }
  if (typeof settings.root === 'function') settings.root = settings.root(project)
  server = await createServer({ ...settings, server: { host: '127.0.0.1', port: 0, ...options } })
  await server.listen()
  const { port } = server.httpServer.address()

  /** Sends the path and headers exactly as given, which `fetch` does not. */
  async function get(path, headers = {}) {
    const [response] = await once(http.get({ host: '127.0.0.1', port, path, headers }), 'response')
    const body = Buffer.concat(await response.toArray()).toString()
    return { status: response.statusCode, headers: response.headers, body }
  }

  /** Opens a page that can take updates. `requests` lists the paths that it has asked for. */
  async function open(path = server.config.base) {
    const page = await openPage(t)
    const requests = []
    page.on('request', (request) => requests.push(request.url().replace(/^\w+:\/\/[^/]+/, '')))
    await page.goto(`http://127.0.0.1:${port}${path}`)
    await until(() => server.ws.clients.size > 0)
    const waitForLog = (...expected) => {
      let found
      const matches = async () => (found = await page.evaluate('JSON.stringify(log)')) === JSON.stringify(expected)
      return until(matches, () => `${JSON.stringify(expected)}, and found ${found}. Errors: ${page.errors}`)
    }
    return Object.assign(page, { requests, waitForLog })
  }

  return { project, server, port, get, open }
}

/** A page whose `log` starts empty at each load, so that a reload in place of an update shows in it. */
export const loggingPage = (...entries) =>
  `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><script>log = []</script><p></p>` +
  (entries.length > 0 ? entries : ['/main.js'])
    .map((entry) => `<script type="module" src="${entry}"></script>`)
    .join('')
