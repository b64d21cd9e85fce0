import assert from 'node:assert/strict'
import { test } from 'node:test'
import { createServer } from 'vivace'
import { until } from '../support/index.mjs'
import { openDev, projectOf, styleOf } from './run.mjs'

const ID = 'virtual:%23build%2Ftheme.css'
const theme = {
  name: 'theme',
  resolveId: (id) => (id === 'theme' || id === ID ? ID : null),
  load: (id) => (id === ID ? 'p { top: 3px }' : null),
}

test('a virtual sheet keeps the escapes in its id, in the browser and on the server', async (t) => {
  const project = projectOf(t, { 'main.js': `import 'theme'` })
  const page = await openDev(t, project, { plugins: [theme] })
  await until(async () => (await styleOf(page, 'p', 'top')) === '3px')

  const options = { root: project.root, configFile: false, logLevel: 'silent', plugins: [theme] }
  const server = await createServer({ ...options, server: { middlewareMode: true, ws: false } })
  t.after(() => server.close())
  assert.deepEqual((await server.environments.ssr.transformRequest('/main.js')).deps, [`/@id/${ID}`])
})
