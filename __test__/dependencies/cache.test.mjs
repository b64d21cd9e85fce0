import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { createApp, esm, importLate, visit } from './app.mjs'

const files = {
  ...esm('p', { 'index.js': `export { default } from './word'`, 'word.js': `export default { word: 'one' }` }),
  ...esm('late', { 'index.js': `export { default } from 'p/word.js'` }),
  'main.js': `import p from 'p'; window.result = p`,
}

test('a dependency edited in node_modules is noticed at the next start', async (t) => {
  const project = createApp(t, files)
  const first = await visit(t, project)
  await first.server.stop()
  const file = project.path('node_modules/p/word.js')
  const { atime, mtime } = fs.statSync(file)
  project.edit('node_modules/p/word.js', 'one', 'two')
  fs.utimesSync(file, atime, mtime)
  const { result, server } = await visit(t, project)
  assert.deepEqual([first.result.word, result.word], ['one', 'two'])
  assert.match(server.output(), /a dependency has changed/)
})

test('bundles from an earlier start take a late dependency too', async (t) => {
  const project = createApp(t, files)
  await project.vite(['optimize'])
  const before = project.read('node_modules/.vite/deps/p.js')
  const { page } = await visit(t, project)
  assert.equal(
    await importLate(project, page, 'a.js', `import late from 'late'; export default late === window.result`),
    true,
  )
  assert.equal(project.read('node_modules/.vite/deps/p.js'), before)
})

test('the cache is kept until something that it depends on changes', async (t) => {
  const project = createApp(t, files)
  const optimize = async (...args) => (await project.vite(['optimize', ...args])).output
  await optimize()
  assert.match(await optimize(), /up to date/)
  assert.match(await optimize('--force'), /Forced re-optimization/)
  const changes = [
    ['node_modules/p/word.mjs', 'export default 1', /dependency has changed/],
    ['node_modules/p/package.json', { main: 'word.js' }, /dependency has changed/],
    ['node_modules/.package-lock.json', '{}', /lockfile has changed/],
    ['vite.config.js', `export default { resolve: { dedupe: ['p'] } }`, /config has changed/],
    ['node_modules/.vite/deps/p.js', '', /damaged/],
    ['node_modules/.vite/deps/_metadata.json', '{"hash', /damaged/],
  ]
  for (const [file, contents, reason] of changes) {
    project.write(file, contents)
    assert.match(await optimize(), reason, file)
  }
})
