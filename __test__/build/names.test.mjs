import assert from 'node:assert/strict'
import { test } from 'node:test'
import { createProject, html, seededRandom } from '../support/index.mjs'
import { buildInMemory, chunkNamed, textOf } from './in-memory.mjs'

const PAGES = 6
const page = (index, { word = 'a', comment = '', color = 'red' } = {}) => ({
  [`page${index}.js`]: `import './page${index}.css'; import { shared } from './shared.js' // ${comment}
    export default () => [shared, '${word}${index}', ${index % 2 ? `import('./page${(index + 1) % PAGES}.js')` : 0}]`,
  [`page${index}.css`]: `.p${index} { color: ${color} }`,
})
const indexes = [...Array(PAGES).keys()]
const app = {
  'index.html': html(),
  'main.js': `window.pages = [${indexes.map((index) => `() => import('./page${index}.js')`)}, () => import('./leaf.js')]`,
  'shared.js': 'export const shared = []',
  'leaf.js': `export default 'leaf'`,
  ...Object.assign({}, ...indexes.map((index) => page(index))),
}

for (const build of [{}, { sourcemap: true }, { sourcemap: 'hidden', minify: false }, { chunkImportMap: true }]) {
  test(`a name stands for one content, and a content has one name, with ${JSON.stringify(build)}`, async (t) => {
    const project = createProject(t, app)
    const { pick } = seededRandom(7)
    const [contents, names] = [new Map(), new Map()]
    for (let round = 0; round < 12; round++) {
      project.write(
        page(pick(indexes), { word: pick(['a', 'b']), comment: pick(['x', 'y']), color: pick(['red', 'tan']) }),
      )
      const files = await buildInMemory(project, { build })
      for (const [name, file] of Object.entries(files).filter(([each]) => each.startsWith('assets/'))) {
        assert.equal(contents.get(name) ?? textOf(file), textOf(file), `${name} changed under its name`)
        contents.set(name, textOf(file))
        const whole = textOf(file) + (files[`${name}.map`]?.source ?? '')
        assert.equal(names.get(whole) ?? name, name, `${name} was renamed without a change`)
        names.set(whole, name)
      }
      assert.equal([...contents.keys()].filter((name) => /\/leaf-.*\.js$/.test(name)).length, 1)
    }
    assert.ok(contents.size > PAGES * 3, 'the edits made new files')
  })
}

test('with an import map, a change renames no importer', async (t) => {
  const project = createProject(t, app)
  const before = await buildInMemory(project, { build: { chunkImportMap: true } })
  project.write(page(2, { word: 'b', color: 'tan' }))
  const after = await buildInMemory(project, { build: { chunkImportMap: true } })
  const added = Object.keys(after).filter((name) => !(name in before))
  assert.deepEqual(added.map((name) => name.replace(/-[\w-]{8}\./, '.')).sort(), [
    'assets/page2.css',
    'assets/page2.js',
  ])
  const targets = Object.values(JSON.parse(after['importmap.json'].source).imports)
  for (const name of added) assert.ok(targets.includes(`/${name}`) && after['index.html'].source.includes(name))
})

test('patterns take functions, hash lengths and alphabets', async (t) => {
  const output = {
    hashCharacters: 'hex',
    entryFileNames: (chunk) => `${chunk.isEntry}/[name].[format].[hash:3].js`,
    chunkFileNames: 'lazy/[hash:20].js',
    assetFileNames: ({ names }) => `${names[0].length}/[name].[hash:10][extname]`,
  }
  const files = await buildInMemory(createProject(t, app), { build: { rolldownOptions: { output } } })
  const [entry, leaf] = [chunkNamed(files, 'index'), chunkNamed(files, 'leaf')]
  assert.match(entry.fileName, /^true\/index\.es\.[\da-f]{3}\.js$/)
  assert.match(leaf.fileName, /^lazy\/[\da-f]{20}\.js$/)
  assert.ok(entry.code.includes(`../${leaf.fileName}`))
  assert.match([...chunkNamed(files, 'page1').viteMetadata.importedCss][0], /^9\/page1\.[\da-f]{10}\.css$/)
  assert.doesNotMatch(Object.values(files).map(textOf).join(), /!~\{|__VITE_PRELOAD/)
})

test('names that collide, even by case alone, are numbered, and equal assets are one file', async (t) => {
  const project = createProject(t, {
    'main.js': `globalThis.all = [import('./a/Part.js'), import('./b/part.js'), import('./kit/index.js')]`,
    ...Object.fromEntries(['a/Part.js', 'b/part.js', 'kit/index.js'].map((file) => [file, `export default '${file}'`])),
  })
  const emitter = {
    name: 'emitter',
    buildStart() {
      for (const [name, source] of [
        ['long.txt', 'x'],
        ['a.txt', 'x'],
        ['a.txt', 'y'],
      ])
        this.emitFile({ type: 'asset', name, source })
    },
  }
  const output = { entryFileNames: '[name].js', chunkFileNames: '[name].js', assetFileNames: '[name].[ext]' }
  const files = await buildInMemory(project, {
    plugins: [emitter],
    build: { rolldownOptions: { input: 'main.js', output } },
  })
  assert.deepEqual(
    Object.keys(files)
      .map((name) => name.toLowerCase())
      .sort(),
    ['a.txt', 'a2.txt', 'kit.js', 'main.js', 'part.js', 'part2.js'],
  )
  assert.deepEqual(Object.values(files).find(({ source }) => source === 'x').names, ['a.txt', 'long.txt'])
})

test('options that cannot work are refused by name, and unknown ones are warned about', async (t) => {
  const project = createProject(t, app)
  const withOutput = (output, more) => buildInMemory(project, { build: { rolldownOptions: { output, ...more } } })
  await assert.rejects(withOutput({ chunkFileNames: '../[name].js' }), /output\.chunkFileNames.*relative paths/)
  await assert.rejects(withOutput({ entryFileNames: '[hash:99].js' }), /1 to 21/)
  await assert.rejects(withOutput({ format: 'cobol' }), /output\.format/)
  await assert.rejects(withOutput({ format: 'iife', preserveModules: true }), /preserveModules/)
  const warnings = []
  await withOutput({ interop: 'auto' }, { onwarn: ({ message }) => warnings.push(message) })
  assert.match(warnings.join(), /output\.interop/)
})

test('manual chunks come from a list, a function or groups', async (t) => {
  const project = createProject(t, app)
  const holderOf = async (output) => {
    const files = await buildInMemory(project, { build: { rolldownOptions: { output } } })
    return Object.values(files).find((file) => file.moduleIds?.some((id) => id.endsWith('/shared.js'))).name
  }
  assert.equal(await holderOf({ manualChunks: { listed: ['./shared.js'] } }), 'listed')
  const byImporters = (id, { getModuleInfo }) => (getModuleInfo(id).importers.length === PAGES ? 'popular' : null)
  assert.equal(await holderOf({ manualChunks: byImporters }), 'popular')
  const groups = [
    { name: 'low', test: 'shared' },
    { name: 'high', test: /shared/g, priority: 2 },
    { name: 'tiny', maxModuleSize: 1, test: /shared/, priority: 3 },
  ]
  assert.equal(await holderOf({ codeSplitting: { groups } }), 'high')
})
