import assert from 'node:assert/strict'
import fs from 'node:fs'
import os from 'node:os'
import { test } from 'node:test'
import { serve } from './serve.mjs'

test('an absolute path that starts like the base is a file, and a URL under the base is not', async (t) => {
  const base = `/${fs.realpathSync(os.tmpdir()).split(/[/\\]/)[1]}/`
  const { project, get } = await serve(t, { 'by-path.js': '', 'by-url.js': '' }, { base })
  project.write('main.js', `import ${JSON.stringify(project.path('by-path.js'))}\nimport '${base}by-url.js'`)
  const { body } = await get(`${base}main.js`)
  assert.deepEqual(body.match(/(?<=import ["'])[^"']+/g), [`${base}by-path.js`, `${base}by-url.js`])
})
