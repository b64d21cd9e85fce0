import * as vite from 'vivace'
import { createProject, html, openPage } from '../support/index.mjs'

const LOOPBACK = { host: '127.0.0.1', port: 0 }

function configFor(project, config, warnings = []) {
  const warn = (message) => warnings.push(message)
  const customLogger = { ...vite.createLogger('silent'), warn, warnOnce: warn }
  return { root: project.root, configFile: false, logLevel: 'silent', customLogger, ...config }
}

export const projectOf = (t, files) =>
  createProject(t, { 'index.html': html('/main.js', '<p></p>'), ...files }, { packages: ['sass', 'less', 'stylus'] })

/** Builds in memory. `css` and `js` are the joined texts of all such files. */
export async function bundle(t, files, config = {}) {
  const warnings = []
  const options = configFor(projectOf(t, files), { ...config, build: { write: false, ...config.build } }, warnings)
  const output = [await vite.build(options)].flat().flatMap((result) => result.output)
  const named = (ending) => output.filter(({ fileName }) => fileName.endsWith(ending))
  const textOf = (ending) =>
    named(ending)
      .map((file) => file.code ?? file.source)
      .join('')
  return { output, named, warnings, css: textOf('.css').trim(), js: textOf('.js'), html: textOf('.html') }
}

/** Gives a function that compiles a sheet as if it lay in a project of `files`. */
export async function compiler(t, files = {}, config = {}) {
  const project = projectOf(t, files)
  const resolved = await vite.resolveConfig(configFor(project, config), 'serve')
  return (name, source = project.read(name)) =>
    vite.preprocessCSS(source, project.path(name).replaceAll('\\', '/'), resolved)
}

export async function openDev(t, project, config) {
  const server = await vite.createServer(configFor(project, { ...config, server: LOOPBACK }))
  t.after(() => server.close())
  return openPage(t, (await server.listen()).resolvedUrls.local[0])
}

export async function openBuilt(t, project, config) {
  await vite.build(configFor(project, config))
  const server = await vite.preview(configFor(project, { ...config, preview: LOOPBACK }))
  t.after(() => server.close())
  return openPage(t, server.resolvedUrls.local[0])
}

export const styleOf = (page, selector, property) =>
  page.evaluate(([query, name]) => getComputedStyle(document.querySelector(query))[name], [selector, property])
