import assert from 'node:assert/strict'
import { test } from 'node:test'
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping'
import { createBuilder } from 'vivace'
import { createProject, html } from '../support/index.mjs'
import { buildInMemory, chunkNamed, library } from './in-memory.mjs'

test('hooks edit code through `meta.magicString`, and the map follows', async (t) => {
  const project = createProject(t, { 'main.js': `export const a = 1\nconsole.log('mark')` })
  const seen = []
  const plugin = {
    name: 'editor',
    transform(_code, id, meta) {
      seen.push(this.pluginName, meta.rawId === id, meta.attributes, meta.ast.body[0].type)
      return { code: meta.magicString.prepend(`console.log('module')\n`) }
    },
    renderChunk: (_code, _chunk, _options, meta) => meta.magicString.prepend(`console.log('chunk');\n`),
  }
  const files = await buildInMemory(project, {
    plugins: [plugin],
    build: { ...library(), sourcemap: true, minify: false },
  })
  const { code, map } = files['main.js']
  assert.deepEqual(seen, ['editor', true, {}, 'ExportNamedDeclaration'])
  assert.match(code, /chunk[^]*module[^]*mark/)
  const line = code.split('\n').findIndex((text) => text.includes('mark')) + 1
  assert.equal(originalPositionFor(new TraceMap(map), { line, column: 0 }).line, 2)
})

test('a file is immutable while its name holds a hash', async (t) => {
  const project = createProject(t, { 'index.html': html(), 'main.js': `import('./late.js')`, 'late.js': 'late()' })
  const plugin = {
    name: 'renamer',
    generateBundle(_options, bundle) {
      this.emitFile({ type: 'asset', name: 'named.txt', source: 'a' })
      this.emitFile({ type: 'asset', fileName: 'fixed.txt', source: 'b' })
      this.emitFile({ type: 'asset', fileName: 'own-1234.txt', source: 'c', immutable: true })
      chunkNamed(bundle, 'late').fileName = 'late.js'
    },
  }
  const files = Object.values(await buildInMemory(project, { plugins: [plugin] }))
  const names = files.filter((file) => file.immutable).map((file) => file.fileName.replace(/-.*/, ''))
  assert.deepEqual(names.sort(), ['assets/index', 'assets/named', 'own'])
})

test('a builder leaves the manifest on each environment, and writes none unasked', async (t) => {
  const project = createProject(t, { 'index.html': html(), 'main.js': 'run()' })
  const builder = await createBuilder({ root: project.root, configFile: false, logLevel: 'silent' })
  await builder.buildApp()
  const { file } = builder.environments.client.manifest['index.html']
  assert.deepEqual(project.list('dist').sort(), [file, 'index.html'])
})

test(`the bundler's own \`resolve\` finds what the project's does not`, async (t) => {
  const project = createProject(t, {
    'main.js': `import 'short/a'; import './b.es'; import 'c'; import 'dropped'`,
    'long/a.js': `log('a')`,
    'b.ts': `log('b')`,
    'vendor/c.js': `log('c')`,
  })
  const resolve = {
    alias: { short: [project.path('absent'), project.path('long')], dropped: false },
    extensionAlias: { '.es': ['.ts'] },
    modules: [project.path('vendor')],
  }
  const files = await buildInMemory(project, { build: { ...library(), rolldownOptions: { resolve } } })
  assert.deepEqual(files['main.js'].code.match(/(?<=log\(.)\w/g), ['a', 'b', 'c'])
})

test('`checks.circularDependency` reports each cycle', async (t) => {
  const project = createProject(t, {
    'main.js': `import './a.js'; import './b.js'`,
    'a.js': `import './b.js'; a()`,
    'b.js': `import './a.js'; b()`,
  })
  const messages = []
  const rolldownOptions = { checks: { circularDependency: true }, onwarn: (log) => messages.push(log.message) }
  await buildInMemory(project, { build: { ...library(), rolldownOptions } })
  assert.deepEqual(messages, ['Circular dependency: a.js -> b.js -> a.js'])
})

test('an emitted chunk may be named from the working directory', async (t) => {
  const project = createProject(t, {
    'site/index.html': html(),
    'site/main.js': 'run()',
    'site/extra.js': 'extra()',
    'vite.config.js': `export default { root: 'site', plugins: [{ name: 'emitter',
      buildStart() { this.emitFile({ type: 'chunk', id: './site/extra.js', fileName: 'extra.js' }) } }] }`,
  })
  await project.build()
  assert.match(project.read('site/dist/extra.js'), /extra\(\)/)
})

test('options that contradict each other, or leave the output folder, are refused', async (t) => {
  const project = createProject(t, { 'a.js': 'a()', 'b.js': 'b()' })
  const attempt = (input, output) => buildInMemory(project, { build: { rolldownOptions: { input, output } } })
  await assert.rejects(attempt(['a.js', 'b.js'], { codeSplitting: false }), /Several inputs/)
  await assert.rejects(attempt('a.js', { inlineDynamicImports: true, manualChunks: () => 'x' }), /manualChunks/)
  await assert.rejects(attempt('a.js', { generatedCode: { preset: 'es3' } }), /generatedCode\.preset/)
  await assert.rejects(attempt('a.js', { entryFileNames: 'x/../../a.js' }), { code: 'VALIDATION_ERROR' })
  await assert.rejects(buildInMemory(project, { plugins: [function react() {}] }), /"react", not its result/)
})
