import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { createServer } from 'vivace'
import { createProject } from '../support/index.mjs'

const COUNT = 500

test('a restart gives the same code from a whole or damaged cache, runs hooks and sees edits', async (t) => {
  const names = Array.from({ length: COUNT }, (_, index) => `m/${index}.ts`)
  const project = createProject(
    t,
    Object.fromEntries(names.map((name, index) => [name, `export const n: number = ${index}`])),
  )
  async function compileAll() {
    let calls = 0
    const counting = { name: 'count', enforce: 'pre', transform: () => void calls++ }
    const options = { middlewareMode: true, ws: false, watch: null }
    const server = await createServer({ root: project.root, configFile: false, plugins: [counting], server: options })
    const results = await Promise.all(names.map((name) => server.environments.client.transformRequest(`/${name}`)))
    await server.close()
    assert.equal(calls, COUNT)
    return results.map(({ code }) => code)
  }

  const cold = await compileAll()
  const files = project.list('node_modules/.vite/dev').map((name) => project.path('node_modules/.vite/dev', name))
  assert.ok(files.length > 0)
  assert.deepEqual(await compileAll(), cold)
  for (const file of files)
    fs.writeFileSync(file, fs.readFileSync(file, 'latin1').replaceAll('const', 'CONST'), 'latin1')
  assert.deepEqual(await compileAll(), cold)
  project.edit(names.at(-1), '499', '777')
  assert.match((await compileAll()).at(-1), /777/)
})
