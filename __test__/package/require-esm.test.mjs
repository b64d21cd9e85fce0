import assert from 'node:assert/strict'
import { test } from 'node:test'
import { createProject } from '../support/index.mjs'

test('the API and the command line work where Node cannot require ES modules', async (t) => {
  const project = createProject(t, {
    'index.html': '<script type="module">console.log(new URL("./index.html", import.meta.url))</script>',
    'answer.ts': 'export default 42 as number',
    'run.js': `import { runnerImport } from 'vite'
      console.log((await runnerImport('./answer.ts')).module.default)`,
    'vite.config.ts': 'export default { build: { sourcemap: true } }',
  })
  const env = { NODE_OPTIONS: '--no-experimental-require-module' }
  assert.match((await project.node(['run.js'], env)).stdout, /^42$/m)
  await project.build(['--configLoader', 'runner'], env)
  assert.ok(project.list().some((file) => file.endsWith('.js.map')))
})
