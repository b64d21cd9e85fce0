import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { test } from 'node:test'
import { repository, seededRandom } from '../support/index.mjs'
import { assertWarmEqualsCold, config, createApp, filesOf, segmentsOf } from './app.mjs'

const written = (app, folder = 'dist') => app.list(folder).map((file) => [file, app.read(`${folder}/${file}`)])

test('an unchanged project compiles nothing again, wherever it is moved, and its hooks still run', async (t) => {
  const app = createApp(t, {
    'vite.config.js': config().replace('handler: (code) => (', 'handler: (code) => (globalThis.hookRuns++, '),
  })
  globalThis.hookRuns = 0
  const first = await filesOf(app.root)
  const moved = `${app.root}-moved`
  fs.renameSync(app.root, moved)
  assert.equal(segmentsOf(moved).length, 1)
  assert.deepEqual(await filesOf(moved), first)
  assert.equal(segmentsOf(moved).length, 1)
  assert.equal(globalThis.hookRuns, 2)
})

test('--force starts the cache anew, and cache: false leaves it alone', async (t) => {
  const app = createApp(t)
  await filesOf(app.root, { cache: false })
  assert.deepEqual(segmentsOf(app.root), [])
  await app.build()
  const before = segmentsOf(app.root)
  await app.build(['--force'])
  assert.equal(segmentsOf(app.root).length, 1)
  assert.notDeepEqual(segmentsOf(app.root), before)
})

test('a cut or bit-flipped cache gives a right build, and heals', async (t) => {
  const app = createApp(t)
  const random = seededRandom(1)
  const expected = await filesOf(app.root)
  for (let round = 0; round < 10; round++) {
    const file = random.pick(segmentsOf(app.root))
    const bytes = fs.readFileSync(file)
    for (let flips = 0; flips < 3; flips++) bytes[random.int(bytes.length)] ^= 1 << random.int(8)
    fs.writeFileSync(file, round % 3 === 2 ? bytes.subarray(0, random.int(bytes.length)) : bytes)
    assert.deepEqual(await filesOf(app.root), expected)
  }
  const healed = segmentsOf(app.root)
  await filesOf(app.root)
  assert.deepEqual(segmentsOf(app.root), healed)
})

test('a build that is killed midway leaves nothing wrong behind', async (t) => {
  const killer = `{ name: 'killer', buildEnd() { if (process.env.DIE) process.kill(process.pid, 'SIGKILL') } }`
  const app = createApp(t, { 'vite.config.js': config().replace('plugins: [', `plugins: [${killer}, `) })
  assert.notEqual((await app.vite(['build'], { DIE: '1' })).code, 0)
  assert.deepEqual(segmentsOf(app.root), [])
  await assertWarmEqualsCold(app.root)
})

test('a cache folder that cannot be written costs a warning', async (t) => {
  // A file in the folder's place refuses writes to root too, which permissions do not.
  const app = createApp(t, { 'node_modules/.vite': 'in the way' })
  assert.match((await app.build()).output, /cache.*could not be written/)
  await assertWarmEqualsCold(app.root)
})

test('a disk that fills up under the cache costs a warning', { skip: process.platform === 'win32' }, async (t) => {
  const unused = Array.from({ length: 4000 }, (_, index) => `export function unused${index}() { return ${index} }`)
  const app = createApp(t, {
    'src/shared.ts': `export const shared = 1\n${unused.join('\n')}`,
    'vite.config.js': config().replace('sourcemap: true', ''),
  })
  const limited = ['-c', 'ulimit -f 100; exec "$0" "$@"', process.execPath, `${repository}/bin/vite.js`, 'build']
  const { status, stderr } = spawnSync('sh', limited, { cwd: app.root, encoding: 'utf8' })
  assert.equal(status, 0, stderr)
  assert.match(stderr, /cache.*could not be written/)
  assert.deepEqual(app.list('node_modules/.vite'), [])
  await app.build(['--outDir', 'right'])
  assert.deepEqual(written(app), written(app, 'right'))
})

test('two builds at once share a cache', async (t) => {
  const app = createApp(t)
  await Promise.all(['one', 'two'].map((folder) => app.build(['--bypass-lock', '--outDir', folder])))
  assert.deepEqual(written(app, 'one'), written(app, 'two'))
  await assertWarmEqualsCold(app.root)
})

test('a failure is not stored, and a warning is repeated from the cache', async (t) => {
  const app = createApp(t, { 'src/parts/first.ts': 'export default (' })
  await assert.rejects(filesOf(app.root), { code: 'PARSE_ERROR' })
  await assert.rejects(filesOf(app.root), { code: 'PARSE_ERROR' })
  app.write('src/parts/first.ts', 'export default eval("1")')
  for (const state of ['cold', 'warm'])
    assert.match((await app.build()).output, /eval[^]*first\.ts|first\.ts[^]*eval/, state)
})
