import assert from 'node:assert/strict'
import { test } from 'node:test'
import { build } from 'vivace'
import { createProject, html } from '../support/index.mjs'
import { buildInMemory, chunkNamed, library } from './in-memory.mjs'

const run = (code) => import(`data:text/javascript,${encodeURIComponent(code)}`)
const app = {
  'index.html': html(),
  'main.js': `import { used } from './tools.js'; window.result = [used(), 'WORD']; import('./lazy.js').then(console.log)`,
  'tools.js':
    'export function used() { const descriptiveName = Math.random(); return descriptiveName * descriptiveName }\nexport const idle = 1',
  'lazy.js': `import './lazy.css'; export default 1`,
  'lazy.css': 'p { top: 0 }',
}

test('renderChunk sees readable code and the modules, and its result is minified', async (t) => {
  let seen
  const plugin = {
    name: 'reader',
    renderChunk(code, chunk, _options, { chunks }) {
      if (!chunk.isEntry) return null
      const tools = Object.entries(chunk.modules).find(([id]) => id.endsWith('/tools.js'))[1]
      seen = [
        code.includes('descriptiveName'),
        tools.renderedExports,
        tools.code.includes('used'),
        chunks[chunk.dynamicImports[0]].name,
      ]
      return code.replace('WORD', 'changed')
    },
  }
  const { code } = chunkNamed(await buildInMemory(createProject(t, app), { plugins: [plugin] }), 'index')
  assert.deepEqual(seen, [true, ['used'], true, 'lazy'])
  assert.ok(code.includes('changed') && !code.includes('descriptiveName'))
})

test('a renderChunk filter keeps other chunks from the hook', async (t) => {
  const seen = []
  const watching = (code) => ({
    name: 'filtered',
    renderChunk: { filter: { code }, handler: (_, { name }) => void seen.push(name) },
  })
  await buildInMemory(createProject(t, app), { plugins: [watching(/WO.D/), watching({ exclude: 'WORD' })] })
  assert.deepEqual(seen.sort(), ['index', 'lazy'])
})

test('preload lists follow what generateBundle did, also in a copied chunk', async (t) => {
  const plugin = {
    name: 'late',
    generateBundle(_options, bundle) {
      const lazy = chunkNamed(bundle, 'lazy')
      lazy.viteMetadata.importedCss.clear()
      lazy.viteMetadata.importedCss.add('other.css')
      const entry = chunkNamed(bundle, 'index')
      bundle[entry.fileName] = { ...entry, code: `${entry.code}// copied` }
    },
  }
  const { code } = chunkNamed(await buildInMemory(createProject(t, app), { plugins: [plugin] }), 'index')
  assert.match(code, /"other\.css".*\/\/ copied$/s)
  assert.doesNotMatch(code, /lazy-[\w-]+\.css|__VITE_PRELOAD/)
})

test('addons land in their places, and their names stay apart from the shortened ones', async (t) => {
  const project = createProject(t, { 'main.js': `const first = [INTRO], second = [first]; export { first, second }` })
  const output = {
    intro: 'const e = 1, t = 2, INTRO = e + t',
    postBanner: '/* top */',
    postFooter: ({ name }) => `/* ${name} */`,
    minify: true,
  }
  const plugin = { name: 'addon', outro: () => 'second.push("outro")' }
  const { code } = (await buildInMemory(project, { plugins: [plugin], build: library('es', output) }))['main.js']
  assert.match(code, /^\/\* top \*\/\n.*\n\/\* main \*\/$/s)
  assert.deepEqual((await run(code)).second, [[3], 'outro'])
})

test('charset "ascii" escapes everything else', async (t) => {
  const project = createProject(t, { 'main.js': 'export const größe = [`é${1}`, "𝒳", /日/.test("日")]' })
  const { code } = (await buildInMemory(project, { build: library('es', { charset: 'ascii' }) }))['main.js']
  assert.equal(Buffer.byteLength(code), code.length)
  assert.deepEqual((await run(code)).größe, ['é1', '𝒳', true])
})

test('each output has its own options object, plugins and emitted files', async (t) => {
  const project = createProject(t, { 'main.js': 'export default 1' })
  const identities = new Set()
  const note = (options) => void identities.add(options)
  const shared = {
    name: 'shared',
    buildStart() {
      this.emitFile({ type: 'asset', name: 'both.txt', source: 'both' })
    },
    renderStart: note,
    renderChunk: (_code, _chunk, options) => note(options),
    generateBundle: note,
  }
  const own = {
    name: 'own',
    generateBundle() {
      this.emitFile({ type: 'prebuilt-chunk', fileName: 'ready.js', code: 'ready()' })
    },
  }
  const output = [
    { format: 'es', plugins: [own] },
    { format: 'cjs', assetFileNames: 'cjs/[name].[ext]' },
  ]
  const lib = { entry: 'main.js', fileName: 'main' }
  const results = await build({
    root: project.root,
    logLevel: 'silent',
    plugins: [shared],
    build: { write: false, lib, rolldownOptions: { output } },
  })
  assert.deepEqual(
    results.map((result) => result.output.map(({ fileName }) => fileName)),
    [
      ['main.js', 'ready.js', 'both.txt'],
      ['main.cjs', 'cjs/both.txt'],
    ],
  )
  assert.equal(identities.size, 2)
})

test('a failing output hook is named, and renderError and closeBundle still run', async (t) => {
  const calls = []
  const plugin = {
    name: 'faulty',
    augmentChunkHash: () => assert.fail('no hash today'),
    renderError: (error) => void calls.push(error.message),
    closeBundle: () => void calls.push('closed'),
  }
  await assert.rejects(buildInMemory(createProject(t, app), { plugins: [plugin] }), {
    plugin: 'faulty',
    hook: 'augmentChunkHash',
  })
  assert.deepEqual(calls, ['no hash today', 'closed'])
})

for (const minify of ['terser', 'esbuild']) {
  test(`${minify} minifies in place of the built-in minifier`, async (t) => {
    const main = 'export function twice(descriptiveName) { console.log("noise"); return descriptiveName * 2 }'
    const project = createProject(t, { 'main.js': main }, { packages: [minify] })
    const options = { ...library(), minify, terserOptions: { compress: { drop_console: true } } }
    const { code } = (await buildInMemory(project, { esbuild: { drop: ['console'] }, build: options }))['main.js']
    assert.doesNotMatch(code, /descriptiveName|noise/)
    assert.equal((await run(code)).twice(4), 8)
  })
}
