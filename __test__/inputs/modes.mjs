import { once } from 'node:events'
import http from 'node:http'
import { build, createServer } from 'vivace'
import { createProject, html } from '../support/index.mjs'

/** A project whose page loads `main.js`, and the settings that keep what Vivace logs about it in `logged`. */
export function loggedProject(t, files) {
  const project = createProject(t, { 'index.html': html(), ...files }, { packages: ['sass', 'less', 'stylus'] })
  const logged = { warnings: [], errors: [] }
  const warn = (message) => logged.warnings.push(message)
  const error = (text, options) => logged.errors.push(Object.assign(options?.error ?? new Error(text), { text }))
  const customLogger = { info() {}, warn, warnOnce: warn, error, clearScreen() {}, hasErrorLogged: () => false }
  return { ...project, ...logged, config: { root: project.root, customLogger } }
}

export const buildInMemory = ({ config }) => build({ ...config, build: { write: false, modulePreload: false } })

/** Starts a dev server that `use` may ask for URLs, and stops it afterwards. */
export async function withServer({ config }, use) {
  const settings = { middlewareMode: true, ws: false, watch: null, preTransformRequests: false }
  const server = await createServer({ ...config, server: settings })
  const host = http.createServer(server.middlewares).listen(0, '127.0.0.1')
  await once(host, 'listening')
  try {
    return await use(server, host.address().port)
  } finally {
    host.close().closeAllConnections()
    await server.close()
  }
}

/** The first error that a browser's requests for the page's modules cause. It has the terminal's `text`. */
export function devError(project) {
  const crawl = async (_, port) => {
    const urls = new Set(['/main.js'])
    for (const url of urls) {
      const response = await fetch(`http://127.0.0.1:${port}${url}`, { headers: { 'sec-fetch-dest': 'script' } })
      for (const [, next] of (await response.text()).matchAll(/(?:import|from) ["'](\/[^@"']+)/g)) urls.add(next)
    }
    return project.errors[0]
  }
  return withServer(project, crawl).catch((error) => error)
}
