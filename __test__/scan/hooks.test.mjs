import assert from 'node:assert/strict'
import path from 'node:path'
import { test } from 'node:test'
import { build, createFilter, withFilter } from 'vivace'
import { buildLibrary } from './library.mjs'

test('each hook sees the text that the steps before it left', async (t) => {
  const seen = {}
  const spy = (enforce) => ({
    name: `spy-${enforce}`,
    enforce,
    transform(code, id, { moduleType }) {
      if (id.endsWith('.ts')) seen[enforce ?? 'normal'] = [code.includes(': number'), moduleType]
    },
  })
  const files = { 'main.js': `export * from './a.ts'`, 'a.ts': 'export const a: number = 1' }
  const { run } = await buildLibrary(t, files, { plugins: [spy('pre'), spy()] })
  assert.deepEqual(seen, { pre: [true, 'ts'], normal: [false, 'js'] })
  assert.equal((await run()).a, 1)
})

test('a code filter is tested on compiled text', async (t) => {
  const calls = []
  const spy = (code) => ({ name: code, transform: { filter: { code }, handler: () => void calls.push(code) } })
  const files = { 'main.js': `export * from './a.ts'`, 'a.ts': 'interface Gone {}\nexport enum Kind { A }' }
  await buildLibrary(t, files, { plugins: [spy('interface Gone'), spy('Kind["A"]')] })
  assert.deepEqual(calls, ['Kind["A"]'])
})

const id = (pattern, params) => ({ kind: 'id', pattern, params })
const include = (expr) => ({ kind: 'include', expr })
const filters = [
  [{ id: /a\.js/ }, 'a.js a.js?x=1'],
  [{ id: { include: '**/*.js', exclude: [/main/] } }, 'a.js b.js'],
  [{ code: { include: 'export', exclude: /\d/ } }, 'main.js'],
  [{ id: /b\.js/, moduleType: ['ts'] }, ''],
  [[include(id(/a\.js$/, { cleanUrl: true }))], 'a.js a.js?x=1'],
  [[include({ kind: 'query', key: 'x', pattern: '1' })], 'a.js?x=1'],
  [[{ kind: 'exclude', expr: id(/\/a\.js/) }], 'b.js main.js'],
  [
    [
      include({
        kind: 'and',
        args: [
          { kind: 'code', pattern: '2' },
          { kind: 'not', expr: id(/main/) },
        ],
      }),
    ],
    'b.js',
  ],
]

for (const side of ['the engine', 'JavaScript']) {
  test(`filters select the same modules in ${side}`, async (t) => {
    const files = {
      'main.js': `export * from './a.js'; export * from './b.js'; import 'queried'`,
      'a.js': 'export const a = 1',
      'b.js': 'export const b = 2',
    }
    for (const [filter, expected] of filters) {
      const seen = []
      // A hook that follows an unfiltered one is reached without going back to the engine.
      const opener = side === 'JavaScript' && { name: 'opener', transform() {} }
      const spy = withFilter(
        { name: 'spy', transform: (_, file) => void seen.push(path.basename(file)) },
        { transform: filter },
      )
      await buildLibrary(t, files, { plugins: [opener, spy], resolve: { alias: { queried: '/a.js?x=1' } } })
      assert.equal(seen.sort().join(' '), expected, JSON.stringify(filter))
    }
  })
}

test('createFilter anchors globs and refuses virtual ids', () => {
  const filter = createFilter(['src/**', /\.vue$/g], '**/*.test.js', { resolve: path.resolve('/app (1)') })
  const ids = ['/app (1)/src/a.js', '/app (1)/lib/a.js', '/app (1)/src/a.test.js', '/x.vue', '/x.vue']
  assert.deepEqual(
    ids.map((file) => filter(path.resolve(file))),
    [true, false, false, true, true],
  )
  assert.equal(filter('\0x.vue'), false)
})

test('plugins that resolve through each other come to an end, and pass custom options and meta', async (t) => {
  const forward = (name) => ({
    name,
    enforce: 'pre',
    resolveId(source, importer, options) {
      return this.resolve(source, importer, { ...options, custom: { ...options.custom, [name]: true } })
    },
  })
  const answer = {
    name: 'answer',
    resolveId: (source, _, { custom }) =>
      source === 'asked' ? { id: '\0asked', meta: { asked: Object.keys(custom) } } : null,
    load(file) {
      if (file === '\0asked') return `export default ${JSON.stringify(this.getModuleInfo(file).meta.asked)}`
    },
  }
  const { run } = await buildLibrary(
    t,
    { 'main.js': `export { default } from 'asked'` },
    { plugins: [forward('one'), forward('two'), answer] },
  )
  assert.deepEqual((await run()).default, ['one', 'two'])
})

test('this.load shows a module without adding it, and its failure can be caught', async (t) => {
  const seen = {}
  const peek = {
    name: 'peek',
    async buildStart() {
      const info = await this.load({ ...(await this.resolve('/other.ts')), resolveDependencies: true })
      Object.assign(seen, {
        typed: info.code.includes('number'),
        exports: info.exports,
        imports: info.importedIds.map((file) => path.basename(file)),
      })
      seen.failure = await this.load(await this.resolve('/broken.js')).catch((error) => error.code)
    },
  }
  const files = {
    'main.js': 'export default 1',
    'other.ts': `import './main.js'; alert(); export const n: number = 1`,
    'broken.js': 'let let',
  }
  const { output } = await buildLibrary(t, files, { plugins: [peek] })
  assert.deepEqual(seen, { typed: false, exports: ['n'], imports: ['main.js'], failure: 'PARSE_ERROR' })
  assert.doesNotMatch(output[0].code, /alert/)
})

test('a wrapped built-in runs as JavaScript', async (t) => {
  const wrapped = new Set()
  const inspector = {
    name: 'inspector',
    configResolved({ plugins }) {
      for (const plugin of plugins) {
        for (const name of ['resolveId', 'transform']) {
          const handler = plugin[name]?.handler
          if (!handler) continue
          plugin[name].handler = function (...parameters) {
            wrapped.add(plugin.name)
            return handler.apply(this, parameters)
          }
        }
      }
    },
  }
  const files = {
    'main.js': `export * from '@/a'`,
    'a.ts': `import data from './data.json'; export const a: number = data.n`,
    'data.json': { n: 4 },
  }
  const { run } = await buildLibrary(t, files, { plugins: [inspector], resolve: { alias: { '@': '' } } })
  assert.equal((await run()).a, 4)
  assert.ok(wrapped.has('alias') && wrapped.has('vite:oxc'), [...wrapped].join())
})

test('builds run inside a hook and beside each other', async (t) => {
  const nested = {
    name: 'nested',
    async transform(code, file) {
      if (!file.endsWith('main.js')) return
      const lib = { entry: 'inner.js', formats: ['es'] }
      const [{ output }] = await build({
        root: path.dirname(file),
        configFile: false,
        logLevel: 'silent',
        build: { write: false, lib },
      })
      return code.replace('INNER', output[0].exports.join())
    },
  }
  const names = ['a', 'b', 'c', 'd', 'e', 'f']
  const results = await Promise.all(
    names.map(async (name) => {
      const files = { 'main.js': `export default 'INNER'`, 'inner.js': `export const ${name} = 1` }
      return (await (await buildLibrary(t, files, { plugins: [nested] })).run()).default
    }),
  )
  assert.deepEqual(results, names)
})
