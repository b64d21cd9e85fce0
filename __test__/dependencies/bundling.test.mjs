import assert from 'node:assert/strict'
import { test } from 'node:test'
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping'
import { cjs, createApp, esm, importLate, visit } from './app.mjs'

const bundled = (project) => Object.keys(JSON.parse(project.read('node_modules/.vite/deps/_metadata.json')).optimized)

test('every form of import works on CommonJS', async (t) => {
  const project = createApp(t, {
    'package.json': {},
    ...cjs('plain', { 'index.js': `for (const name of ['a', 'b-c']) exports[name] = name` }),
    ...cjs('marked', { 'index.js': `exports.__esModule = true; exports.default = 'inner'` }),
    'relay.js': `export { a as first, default } from 'plain'; export * as all from 'plain'`,
    'node.mjs': `import marked from 'marked'; export default marked.default`,
    'main.js': `const early = a
      import plain, { a, /* note, */ 'b-c' as bc } from 'plain'
      import * as space from 'plain'
      import marked from 'marked'
      import twin from 'plain/index.js'
      import likeNode from './node.mjs'
      import same, { first, all } from './relay.js'
      window.result = [early, bc, space.a, space.default === plain, marked, likeNode, first, all.a, same === plain && twin === plain,
        (await import('plain')).a]`,
  })
  const { result, page } = await visit(t, project)
  assert.deepEqual(result, ['a', 'b-c', 'a', true, 'inner', 'inner', 'a', 'a', true, 'a'])
  const response = page.responses.find((each) => each.url().includes('/deps/plain.js'))
  assert.match(response.headers()['cache-control'], /immutable/)
})

test('a bundled file maps to its sources, inline if it is small and on request otherwise', async (t) => {
  const source = (padding) => `export const text = '${'x'.repeat(padding)}'\n\n\nexport const probe = () => 'here'`
  const project = createApp(t, {
    ...esm('large', { 'index.js': source(200_000) }),
    ...esm('small', { 'index.js': source(1) }),
    'main.js': `import { probe } from 'large'; window.result = probe()`,
  })
  const { page } = await visit(t, project)
  await importLate(project, page, 'late.js', `import 'small'`)
  for (const name of ['large', 'small']) {
    const response = page.responses.find((each) => each.url().includes(`/deps/${name}.js`))
    const code = await response.text()
    const [, link] = /sourceMappingURL=(\S+)\s*$/.exec(code)
    assert.equal(link.startsWith('data:'), name === 'small')
    const map = new TraceMap(await (await fetch(new URL(link, response.url()))).json())
    const line = code.split('\n').findIndex((text) => text.includes('here')) + 1
    const original = originalPositionFor(map, { line, column: 12 })
    assert.deepEqual([original.source.endsWith(`${name}/index.js`), original.line], [true, 4])
  }
})

test("a package's styles, assets and excluded imports are left to the server", async (t) => {
  const project = createApp(t, {
    'vite.config.js': `export default { optimizeDeps: { exclude: ['state'] } }`,
    ...esm('state', { 'index.js': `export const items = []` }),
    ...cjs('look', { 'look.css': 'body { width: 7px }' }, { main: 'look.css' }),
    ...cjs('old', {
      'index.js': `require('./a.css'); require('state').items.push('old')`,
      'a.css': 'body { height: 8px }',
    }),
    ...esm('kit', {
      'index.js': `import 'look'; import 'old'; import { items } from 'state'; items.push('kit')
        export { default as raw } from './note.txt?raw'
        export const url = new URL('./note.txt', import.meta.url)`,
      'note.txt': 'note',
    }),
    'main.js': `import { raw, url } from 'kit'; import { items } from 'state'
      const { width, height } = getComputedStyle(document.body)
      window.result = [raw, await (await fetch(url)).text(), items, width, height]`,
  })
  assert.deepEqual((await visit(t, project)).result, ['note', 'note', ['old', 'kit'], '7px', '8px'])
})

test('packages may await, load lazily, start workers and miss optional imports', async (t) => {
  const project = createApp(t, {
    'package.json': { type: 'module', imports: { '#slow': 'slow' } },
    ...cjs('tolerant', { 'index.js': `try { require('absent') } catch { exports.missed = true }` }),
    ...esm('slow', { 'index.js': `export const token = await Promise.resolve({})` }),
    ...esm('typed', { 'index.ts': `export const mode: string = import.meta.env.MODE` }, { main: 'index.ts' }),
    ...esm('kit', {
      'index.js': `export { token } from 'slow'
        export const lazy = () => import('./lazy.js')
        export const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' })`,
      'lazy.js': `export default 'lazy'`,
      'worker.js': `import { missed } from 'tolerant'; postMessage(missed)`,
    }),
    'main.js': `import * as kit from 'kit'; import { missed } from 'tolerant'; import { mode } from 'typed'; import { token } from '#slow'
      const { data } = await new Promise((resolve) => (kit.worker.onmessage = resolve))
      window.result = [missed, mode, token === kit.token, (await kit.lazy()).default, data]`,
  })
  assert.deepEqual((await visit(t, project)).result, [true, 'development', true, 'lazy', true])
})

test('the scan follows pages, components, globs, aliases and plugins', async (t) => {
  const names = ['aliased', 'globbed', 'in-page', 'in-template', 'lazy', 'through-plugin', 'unused']
  const project = createApp(t, {
    ...Object.assign({}, ...names.map((name) => esm(name, { 'index.js': 'export default 1' }))),
    'vite.config.js': `export default { resolve: { alias: { '@': '/src' } },
      plugins: [{ name: 'tilde', resolveId: (id) => id === '~x' ? import.meta.dirname + '/src/x.js' : null }] }`,
    'other.html': `<script type="module">import 'in-page'</script><!-- <script type="module">import 'unused'</script> -->`,
    'main.js': `import '@/a'; import '~x'; import './App.vue'; import './broken.js'; import('lazy'); import.meta.glob('./pages/*.js')`,
    'App.vue': `<script setup lang="ts" generic="T extends A<B>">import Tag from 'in-template'</script>`,
    'broken.js': 'let = = 1',
    'src/a.ts': `import 'aliased'; import type { T } from 'unused'`,
    'src/x.js': `import 'through-plugin'`,
    'pages/one.js': `import 'globbed'`,
  })
  await project.vite(['optimize'])
  assert.deepEqual(bundled(project), names.slice(0, -1))
})

test('include takes nested packages and globs, and names what it cannot find', async (t) => {
  const project = createApp(t, {
    'vite.config.js': `export default { optimizeDeps: { noDiscovery: true, include: ['outer>inner', 'icons/*', 'absent'] } }`,
    ...esm('outer', { 'index.js': '', 'node_modules/inner/index.js': 'exports.a = 1' }),
    ...esm('icons', { 'lib/a.js': '', 'lib/b.js': '', 'lib/c.css': '' }, { exports: { './*': './lib/*.js' } }),
  })
  const { output } = await project.vite(['optimize'])
  assert.deepEqual(bundled(project), ['icons/a', 'icons/b', 'outer > inner'])
  assert.match(output, /Failed to resolve dependency: absent/)
})

test('plugins of both kinds take part in the bundle', async (t) => {
  const project = createApp(t, {
    'vite.config.js': `export default { optimizeDeps: {
      extensions: ['.word'],
      rolldownOptions: { plugins: [{ name: 'word', transform: { filter: { id: /\\.word$/ }, handler: (code) => 'export default ' + JSON.stringify(code) } }] },
      esbuildOptions: { define: { FLAG: '"defined"' }, plugins: [{ name: 'old', setup(build) {
        build.onResolve({ filter: /^made:/ }, ({ path }) => ({ path, namespace: 'made' }))
        build.onLoad({ filter: /./, namespace: 'made' }, ({ path }) => ({ contents: 'export default ' + JSON.stringify(path) }))
      } }] } } }`,
    ...esm('p', {
      'index.js': `import a from './a.word'; import b from 'made:up'; export default [a, b, FLAG]`,
      'a.word': 'word',
    }),
    'main.js': `import p from 'p'; window.result = p`,
  })
  assert.deepEqual((await visit(t, project)).result, ['word', 'made:up', 'defined'])
})

test('vite/native bundles packages by name', async (t) => {
  const project = createApp(t, {
    ...cjs('p', { 'index.js': `exports.mode = process.env.NODE_ENV` }),
    'run.js': `import { prebundle } from 'vite/native'; import { pathToFileURL } from 'node:url'
      const { p } = await prebundle({ include: ['p'] })
      console.log(p.needsInterop, (await import(pathToFileURL(p.file))).default.mode)`,
  })
  assert.equal((await project.node(['run.js'])).stdout.trim(), 'true development')
})
