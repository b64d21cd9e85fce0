import path from 'node:path'
import { build } from 'vivace'
import { createProject } from '../support/index.mjs'

/** Builds `main.js` of a new project as an ES library, in this process and in memory. */
export async function buildLibrary(t, files, { plugins = [], options = {}, sourcemap = false, ...config } = {}) {
  const project = createProject(t, files)
  const logs = []
  const onLog = (level, log) => logs.push({ level, ...log })
  const lib = { entry: 'main.js', formats: ['es'] }
  const [{ output }] = await build({
    root: project.root,
    configFile: false,
    logLevel: 'silent',
    plugins,
    build: { write: false, minify: false, sourcemap, lib, rolldownOptions: { onLog, ...options } },
    ...config,
  })
  const run = () => import(`data:text/javascript,${encodeURIComponent(output[0].code)}`)
  return { project, output, logs, run }
}

/** A plugin that notes the name of each file that is loaded. */
export function loadRecorder() {
  const loaded = []
  return { loaded, name: 'recorder', enforce: 'pre', load: (id) => void loaded.push(path.basename(id)) }
}
