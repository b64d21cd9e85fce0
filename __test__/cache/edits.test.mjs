import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { seededRandom } from '../support/index.mjs'
import { assertWarmEqualsCold, config, createApp, filesOf, segmentsOf } from './app.mjs'

const toggle = (app, file, text) => (app.exists(file) ? app.remove(file) : app.write(file, text))
const somePart = (app, random) => `src/parts/${random.pick(app.list('src/parts'))}`

// Values come from small sets, so that earlier states come back and old entries get their chance to be wrong.
const edits = {
  change: (app, random) => app.write(somePart(app, random), `export default ${random.int(4)}`),
  add: (app, random) => app.write(`src/parts/p${random.int(4)}.ts`, `export { shared } from '../shared'`),
  remove: (app, random) => app.list('src/parts').length > 1 && app.remove(somePart(app, random)),
  rename: (app, random) => fs.renameSync(app.path(somePart(app, random)), app.path(`src/parts/r${random.int(4)}.ts`)),
  shadow: (app) => toggle(app, 'src/shared.js', `export const shared = 'shadow'`),
  sameSizeAndTime(app, random) {
    const { atime, mtime } = fs.statSync(app.path('src/shared.ts'))
    app.edit('src/shared.ts', /\d/, random.int(10))
    fs.utimesSync(app.path('src/shared.ts'), atime, mtime)
  },
  style: (app, random) => app.edit('src/style.css', /\d/, random.int(10)),
  config: (app, random) => app.edit('vite.config.js', /\d/, random.int(10)),
  pluginCode: (app, random) => app.write('vite.config.js', config(random.pick(['one', 'two', 'three']))),
  env: (app, random) => app.write('.env', `VITE_NAME=name${random.int(3)}`),
  tsconfig: (app) => app.edit('tsconfig.json', /true|false/, (value) => value === 'false'),
  manifest(app, random) {
    const manifest = {
      name: 'kit',
      type: 'module',
      main: random.pick(['a.js', 'b.js']),
      sideEffects: random.chance(0.5),
    }
    app.write('node_modules/kit/package.json', manifest)
  },
}

for (let seed = 0; seed < Number(process.env.SEEDS ?? 2); seed++) {
  test(`a warm build equals a cold one after each of a run of edits, seed ${seed}`, async (t) => {
    const app = createApp(t)
    const random = seededRandom(seed)
    const names = [...Object.keys(edits), ...Object.keys(edits)]
      .map((name) => [random(), name])
      .sort(([a], [b]) => a - b)
    await filesOf(app.root)
    for (const [step, [, name]] of names.entries()) {
      edits[name](app, random)
      await assertWarmEqualsCold(app.root, `step ${step}: ${name}`)
    }
    assert.ok(segmentsOf(app.root).length > 1)
  })
}

test('the edits that no source file shows do reach the output', async (t) => {
  const app = createApp(t)
  const changes = [
    ['tsconfig.json', 'true', 'false'],
    ['.env', 'first', 'other'],
    ['vite.config.js', 'one', 'two'],
    ['node_modules/kit/package.json', 'a.js', 'b.js'],
  ]
  for (const [file, from, to] of changes) {
    const before = await filesOf(app.root)
    app.edit(file, from, to)
    assert.notDeepEqual(await filesOf(app.root), before, file)
  }
})
