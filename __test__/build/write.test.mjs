import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { test } from 'node:test'
import { build } from 'vivace'
import { createProject, html, repository } from '../support/index.mjs'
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

test('a file in the place of the output folder is kept, and named', async (t) => {
  const project = createProject(t, { ...app, dist: 'notes' })
  await assert.rejects(write(project), { code: 'WRITE_FAILED', message: /dist/ })
  assert.equal(project.read('dist'), 'notes')
})

test('a built file wins over a public one of the same name', async (t) => {
  const project = createProject(t, { ...app, 'public/index.html': 'public' })
  await write(project)
  assert.match(project.read('dist/index.html'), /<script/)
})

const routes = ['a', 'b', 'c', 'd']
const splitApp = {
  'main.js': `${routes.map((name) => `import('./${name}.js')`).join(';')};console.log('one')`,
  ...Object.fromEntries(routes.map((name) => [`${name}.js`, `console.log('${name}')`])),
}
const plainNames = { rolldownOptions: { output: { entryFileNames: 'js/main.js', chunkFileNames: 'js/[name].js' } } }

async function splitAndBuilt(t) {
  const project = createProject(t, { ...app, ...splitApp })
  await write(project, { build: plainNames })
  project.edit('main.js', 'one', 'two')
  return project
}

test('a rebuild leaves equal files in place with a new time, and replaces all others', async (t) => {
  const project = await splitAndBuilt(t)
  const stat = (name) => fs.statSync(project.path(`dist/js/${name}.js`))
  fs.utimesSync(project.path('dist/js/a.js'), 1, 1)
  project.edit('dist/js/b.js', 'console', 'CONSOLE')
  fs.linkSync(project.path('dist/js/c.js'), project.path('released.js'))
  project.write({ 'dist/js/stale.js': '', 'public/js/d.js': 'public' })
  const before = stat('a')
  await write(project, { build: plainNames })
  assert.deepEqual([stat('a').ino, stat('a').mtimeMs > before.mtimeMs], [before.ino, true])
  if (process.platform !== 'win32') assert.equal(stat('c').nlink, 1)

  const rebuilt = snapshot(project)
  project.remove('dist')
  await write(project, { build: plainNames })
  assert.deepEqual(rebuilt, snapshot(project))
})

test('files that were left in place come back if a plugin changes them and then fails', async (t) => {
  const project = await splitAndBuilt(t)
  const before = snapshot(project)
  const writeBundle = () => {
    project.write('dist/js/a.js', 'changed')
    project.remove('dist/js/b.js')
    refuse()
  }
  await assert.rejects(write(project, { plugins: [{ name: 'faulty', writeBundle }], build: plainNames }), /refused/)
  assert.deepEqual([snapshot(project), hidden(project)], [before, []])
})

test('an equal file behind a link is not taken for part of the output', async (t) => {
  const project = await splitAndBuilt(t)
  fs.renameSync(project.path('dist/js'), project.path('elsewhere'))
  fs.symlinkSync(project.path('elsewhere'), project.path('dist/js'), 'junction')
  await write(project, { build: plainNames })
  assert.equal(project.list('dist/js').length, routes.length + 1)
  assert.match(project.read('elsewhere/main.js'), /one/)
})

test('a disk that fills up leaves the earlier output whole', { skip: process.platform === 'win32' }, async (t) => {
  const [project, before] = await builtThenEdited(t)
  project.write('main.js', `console.log('${'x'.repeat(200_000)}')`)
  const limited = ['-c', 'ulimit -f 100; exec "$0" "$@"', process.execPath, `${repository}/bin/vite.js`, 'build']
  const { status, stderr } = spawnSync('sh', limited, { cwd: project.root, encoding: 'utf8' })
  assert.match(stderr, /WRITE_FAILED.*writing assets\/index-.*earlier output is unchanged/s)
  assert.deepEqual([status, snapshot(project), hidden(project)], [1, before, []])
})
