import { createProject, html, installed, openPage, until } from '../support/index.mjs'

export const esm = (name, files, manifest) => installed(name, { type: 'module', ...manifest }, files)
export const cjs = (name, files, manifest) => installed(name, manifest ?? {}, files)

/** A project whose page sets `window.result`. */
export function createApp(t, files, options) {
  return createProject(t, { 'index.html': html(), ...files }, options)
}

/** Starts the dev server and opens the page, which then counts its `loads` and keeps its `responses`. */
export async function visit(t, project, args) {
  const server = await project.dev(args)
  const page = Object.assign(await openPage(t), { loads: 0, responses: [] })
  page.on('load', () => page.loads++)
  page.on('response', (response) => page.responses.push(response))
  await page.goto(server.url)
  const describe = () => `a result. Errors: ${page.errors}\n${server.output()}`
  const result = await until(() => page.evaluate(() => window.result), describe)
  return { server, page, result }
}

/** Imports a new module of the app, which no scan has seen, and gives its default export. */
export function importLate(project, page, name, code) {
  // The watcher ignores this folder. Its report of the new file could come after the import, and reload the page.
  const file = `test-results/${name}`
  project.write(file, code)
  return page.evaluate((url) => import(url).then((module) => module.default), `/${file}`)
}
