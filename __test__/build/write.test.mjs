import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { build } from 'vivace'
import { createProject, html } from '../support/index.mjs'
import { snapshot } from './in-memory.mjs'

const app = { 'index.html': html(), 'main.js': `console.log('one')`, 'public/robots.txt': 'first' }
const write = (project, config) => build({ root: project.root, configFile: false, logLevel: 'silent', ...config })
const hidden = (project) =>
  ['.', 'dist', 'node_modules/.vite']
    .flatMap((folder) => fs.readdirSync(project.path(folder)))
    .filter((name) => name.startsWith('.vivace'))

async function builtThenEdited(t, files) {
  const project = createProject(t, { ...app, ...files })
  await write(project)
  project.write({ 'main.js': `console.log('two')`, 'public/robots.txt': 'second', 'dist/old/note.txt': 'old' })
  return [project, snapshot(project)]
}

const refuse = () => assert.fail('refused')
const emitting = (...names) => ({
  generateBundle(_options, bundle) {
    for (const fileName of names) bundle[fileName] = { type: 'asset', fileName, source: 'x' }
  },
})
const failures = {
  'a generateBundle hook': [{ generateBundle: refuse }, /refused/],
  'a writeBundle hook': [{ writeBundle: refuse }, /refused/],
  'a closeBundle hook': [{ closeBundle: refuse }, /refused/],
  'the second output': [{ renderStart: ({ format }) => format === 'cjs' && refuse() }, /refused/],
  'a file that cannot be written': [emitting('taken', 'taken/below'), /Could not write.*earlier output is unchanged/s],
  'a name that leaves the folder': [emitting('assets/../../escaped.txt'), /outside the output folder/],
}
for (const [cause, [hooks, message]] of Object.entries(failures)) {
  test(`the earlier output stays whole after a failure of ${cause}`, async (t) => {
    const [project, before] = await builtThenEdited(t)
    const rolldownOptions = { output: [{ format: 'es' }, { format: 'cjs' }] }
    await assert.rejects(
      write(project, { plugins: [{ name: 'faulty', ...hooks }], build: { rolldownOptions } }),
      message,
    )
    assert.deepEqual([snapshot(project), hidden(project), project.exists('escaped.txt')], [before, [], false])
  })
}

test(
  'Ctrl-C while a plugin works on the written files brings the earlier ones back',
  { skip: process.platform === 'win32' },
  async (t) => {
    const config = `export default { plugins: [{ name: 'slow', closeBundle: () => new Promise((done) => { console.log('busy'); setTimeout(done, 60_000) }) }] }`
    const [project, before] = await builtThenEdited(t, { 'vite.config.js': config })
    const running = project.start(['build'])
    await running.waitFor(/busy/)
    assert.equal(project.read('dist/robots.txt'), 'second')
    assert.notEqual((await running.stop('SIGINT')).code, 0)
    assert.deepEqual([snapshot(project), hidden(project)], [before, []])
  },
)

test('a plugin that exits with 0 keeps the new files', async (t) => {
  const [project] = await builtThenEdited(t, {
    'vite.config.js': `export default { plugins: [{ name: 'exit', closeBundle: () => process.exit(0) }] }`,
  })
  await project.build()
  assert.deepEqual(
    [project.read('dist/robots.txt'), project.exists('dist/old'), hidden(project)],
    ['second', false, []],
  )
})

test('emptying spares .git, what plugins wrote and what links point to', async (t) => {
  const [project] = await builtThenEdited(t, { 'dist/.git/HEAD': 'ref', 'precious/file.txt': 'keep' })
  fs.symlinkSync(project.path('precious'), project.path('dist/link'), 'junction')
  await write(project, {
    plugins: [{ name: 'direct', generateBundle: () => project.write('dist/old/direct.txt', 'new') }],
  })
  assert.deepEqual(
    project.list().filter((file) => !file.startsWith('assets/')),
    ['.git/HEAD', 'index.html', 'old/direct.txt', 'robots.txt'],
  )
  assert.deepEqual(
    [project.list('dist/assets').length, project.exists('dist/link'), project.read('precious/file.txt')],
    [1, false, 'keep'],
  )
})

test('a folder outside the root is emptied only on request, and never one that holds the project', async (t) => {
  const project = createProject(t, { 'site/index.html': html(), 'site/main.js': '', 'out/old.txt': 'old' })
  const into = (outDir, emptyOutDir) => write(project, { root: project.path('site'), build: { outDir, emptyOutDir } })
  await into('../out')
  assert.ok(project.exists('out/old.txt'))
  await into('../out', true)
  assert.deepEqual([project.exists('out/old.txt'), project.exists('out/index.html')], [false, true])
  await into('..', true)
  assert.ok(project.exists('site/main.js') && project.exists('index.html'))
})

test('a built file wins over a public one of the same name', async (t) => {
  const project = createProject(t, { ...app, 'public/index.html': 'public' })
  await write(project)
  assert.match(project.read('dist/index.html'), /<script/)
})
