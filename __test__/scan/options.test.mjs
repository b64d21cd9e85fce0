import assert from 'node:assert/strict'
import { test } from 'node:test'
import { buildLibrary, loadRecorder } from './library.mjs'

test('externals are named by string, pattern or function', async (t) => {
  const files = { 'main.js': `import 'a'; import 'b/deep'; import './sub/c.js'`, 'sub/c.js': `import '../kept.js'` }
  for (const external of [['a', /^b\//, /kept/], (id) => /^[ab]\b|kept/.test(id)]) {
    const { output } = await buildLibrary(t, files, { options: { external } })
    assert.deepEqual(output[0].code.match(/(?<=import ["'])[^"']+/g), ['a', 'b/deep', './kept.js'])
  }
})

test('treeshake.moduleSideEffects decides in each of its forms', async (t) => {
  const files = {
    'main.js': `import './a.js'; import './b.js'; import 'outside'`,
    'a.js': 'markA()',
    'b.js': 'markB()',
  }
  const forms = [
    [false, ''],
    ['no-external', 'markA markB'],
    [(id) => id.endsWith('a.js'), 'markA'],
    [[{ test: /a\.js$/, sideEffects: false }], 'outside markB'],
  ]
  for (const [moduleSideEffects, kept] of forms) {
    const { output } = await buildLibrary(t, files, {
      options: { external: ['outside'], treeshake: { moduleSideEffects } },
    })
    assert.equal((output[0].code.match(/mark.|outside/g) ?? []).join(' '), kept)
  }
})

test('module types and data URLs become scripts', async (t) => {
  const files = {
    'main.js':
      ['words', 'bytes', 'coded'].map((name) => `export { default as ${name} } from './file.${name}'`).join('\n') +
      `\nexport { default as inline } from 'data:text/javascript,export default %22x%22'`,
    'file.words': 'a "b"\n',
    'file.bytes': Uint8Array.of(0, 255),
    'file.coded': 'hi',
  }
  const { run } = await buildLibrary(t, files, {
    options: { moduleTypes: { '.words': 'text', '.bytes': 'binary', '.coded': 'base64' } },
  })
  assert.deepEqual({ ...(await run()) }, { words: 'a "b"\n', bytes: Uint8Array.of(0, 255), coded: 'aGk=', inline: 'x' })
})

test('an option without effect is named', async (t) => {
  const { logs } = await buildLibrary(
    t,
    { 'main.js': 'export default 1' },
    { options: { experimental: { madeUp: true } } },
  )
  assert.deepEqual(
    logs.map(({ message }) => /"(.*)"/.exec(message)[1]),
    ['experimental.madeUp'],
  )
})

const kit = (sideEffects) => ({
  'node_modules/kit/package.json': { name: 'kit', type: 'module', main: 'index.js', sideEffects },
  'node_modules/kit/index.js': `export * from './inner.js'; export { b } from './b.js'; import { c } from './c.js'; export { c }`,
  'node_modules/kit/inner.js': `export { default as a } from './a.js'; export * as d from './d.js'`,
  'node_modules/kit/a.js': `export default 'a'`,
  ...Object.fromEntries(
    ['b', 'c', 'd'].map((name) => [`node_modules/kit/${name}.js`, `export const ${name} = '${name}'`]),
  ),
})

for (const [title, sideEffects, main, expected] of [
  ['unused re-exports are not loaded', false, `export { a as default } from 'kit'`, 'a'],
  [
    'a name that is asked for late is loaded',
    false,
    `export { a as default } from 'kit'; export * from './late.js'`,
    'a c',
  ],
  ['a namespace loads every re-export', false, `import * as kit from 'kit'; export default { ...kit }.a`, 'a b c d'],
  ['a re-export with side effects is loaded', ['./b.js'], `export { a as default } from 'kit'`, 'a b'],
  ['a package with side effects is loaded whole', true, `export { a as default } from 'kit'`, 'a b c d'],
]) {
  test(title, async (t) => {
    const recorder = loadRecorder()
    const late = {
      name: 'late',
      load: (id) => (id.endsWith('late.js') ? new Promise((resolve) => setTimeout(resolve, 50)) : null),
    }
    const files = { ...kit(sideEffects), 'main.js': main, 'late.js': `export { c } from 'kit'` }
    const { run } = await buildLibrary(t, files, { plugins: [recorder, late] })
    assert.equal(
      recorder.loaded
        .flatMap((name) => /^(.)\.js$/.exec(name)?.[1] ?? [])
        .sort()
        .join(' '),
      expected,
    )
    assert.equal((await run()).default, 'a')
  })
}

test('a chain of 10,000 re-exports builds', async (t) => {
  const files = { 'main.js': `export { end } from './0.js'`, '10000.js': 'export const end = 1' }
  for (let link = 0; link < 10_000; link++) files[`${link}.js`] = `export { end } from './${link + 1}.js'`
  const { run } = await buildLibrary(t, files)
  assert.equal((await run()).end, 1)
})

test('a file that is absent can be external by its absolute path', async (t) => {
  const external = (id, _, isResolved) => isResolved && id.endsWith('/later.js')
  const { output } = await buildLibrary(t, { 'main.js': `import './later.js'` }, { options: { external } })
  assert.match(output[0].code, /import ["']\.\/later\.js/)
})

test('one id cannot be both external and bundled', async (t) => {
  const files = { 'main.js': `import './a.js'; import './b.js'`, 'a.js': `import './b.js'`, 'b.js': '' }
  const external = (id, importer) => id.endsWith('b.js') && importer.endsWith('a.js')
  await assert.rejects(buildLibrary(t, files, { options: { external } }), { code: 'INVALID_EXTERNAL_ID' })
})

test('a log below the level is never made, and a plugin list may have holes', async (t) => {
  const plugins = []
  plugins[2] = {
    name: 'lazy',
    buildStart() {
      this.debug(() => assert.fail('the log was made'))
      this.warn(() => 'shown')
    },
  }
  const { logs } = await buildLibrary(t, { 'main.js': 'export default 1' }, { plugins })
  assert.deepEqual(
    logs.map(({ plugin, message }) => [plugin, message]),
    [['lazy', 'shown']],
  )
})

test('two resolutions that disagree on side effects give one result in either order', async (t) => {
  for (const slow of ['pure', 'plain']) {
    const disagree = {
      name: 'disagree',
      async resolveId(source) {
        if (source === slow) await new Promise((resolve) => setTimeout(resolve, 30))
        return { id: '\0shared', moduleSideEffects: source === 'pure' ? false : null }
      },
      load: (id) => (id === '\0shared' ? 'mark()' : null),
    }
    const { output } = await buildLibrary(t, { 'main.js': `import 'pure'; import 'plain'` }, { plugins: [disagree] })
    assert.match(output[0].code, /mark\(\)/, slow)
  }
})

test('context names the top-level this of ES modules alone', async (t) => {
  const files = {
    'main.js': `import own from './own.cjs'; export default [this === globalThis, (function () { return this })(), own]`,
    'own.cjs': 'this.kept = true',
  }
  const { run } = await buildLibrary(t, files, { options: { context: 'globalThis' } })
  assert.deepEqual((await run()).default, [true, undefined, { kept: true }])
  const { logs } = await buildLibrary(t, files, { options: { context: 'a.b' } })
  assert.match(logs[0].message, /"context".*"a\.b"/)
})
