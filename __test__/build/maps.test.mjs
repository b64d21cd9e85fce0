import assert from 'node:assert/strict'
import { test } from 'node:test'
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping'
import MagicString from 'magic-string'
import { createProject, html, installed } from '../support/index.mjs'
import { buildInMemory, chunkNamed } from './in-memory.mjs'

const app = {
  'index.html': html('/src/main.ts'),
  'src/main.ts': `import { kit } from 'kit'\nwindow.before = '日本𝒳'\nimport('./lazy.ts').then(kit)\nconst n: number = 1\n  window.after(n)`,
  'src/lazy.ts': `import './lazy.css'; export default 1`,
  'src/lazy.css': 'p { top: 0 }',
  ...installed('kit', { type: 'module' }, { 'index.js': 'export const kit = (value) => console.log(value)' }),
}

function originOf(code, map, text) {
  const lines = code.slice(0, code.indexOf(text)).split('\n')
  const { source, line, column } = originalPositionFor(new TraceMap(map), {
    line: lines.length,
    column: lines.at(-1).length,
  })
  return `${source}:${line}:${column}`
}

const shifting = {
  name: 'shifting',
  renderChunk(code) {
    const text = new MagicString(code).prepend('console.log(\n1);')
    return { code: text.toString(), map: text.generateMap({ hires: true }) }
  },
}

const variants = {
  'minified by module': {},
  'minified after a hook': { plugins: [shifting] },
  unminified: { build: { minify: false } },
  'by terser': { build: { minify: 'terser' } },
  'with short hashes and a banner': {
    build: { rolldownOptions: { output: { chunkFileNames: '[hash:2].js', postBanner: '// a\n// b' } } },
  },
}
for (const [name, config] of Object.entries(variants)) {
  test(`positions after a preload list lead to the source, ${name}`, async (t) => {
    const project = createProject(t, app, { packages: ['terser'] })
    const files = await buildInMemory(project, { ...config, build: { ...config.build, sourcemap: true } })
    const { code, map, fileName, sourcemapFileName } = chunkNamed(files, 'index')
    assert.equal(originOf(code, files[sourcemapFileName].source, 'window.after'), '../../src/main.ts:5:2')
    assert.equal(originOf(code, map.toString(), 'window.before'), '../../src/main.ts:2:0')
    assert.ok(code.endsWith(`//# sourceMappingURL=${fileName.replace('assets/', '')}.map`))
  })
}

test('an inline map follows the preload lists too, and a hidden one has no comment', async (t) => {
  const project = createProject(t, app)
  const inline = await buildInMemory(project, { build: { sourcemap: 'inline' } })
  const { code } = chunkNamed(inline, 'index')
  assert.equal(
    originOf(code, Buffer.from(code.split('base64,').at(-1), 'base64').toString(), 'window.after'),
    '../../src/main.ts:5:2',
  )
  assert.ok(!Object.keys(inline).some((name) => name.endsWith('.map')))
  const hidden = await buildInMemory(project, { build: { sourcemap: 'hidden' } })
  assert.doesNotMatch(chunkNamed(hidden, 'index').code, /sourceMappingURL/)
  assert.ok(hidden[chunkNamed(hidden, 'index').sourcemapFileName])
})

test('the options for names, sources and debug ids take effect', async (t) => {
  const project = createProject(t, app)
  const entryWith = async (output) =>
    chunkNamed(await buildInMemory(project, { build: { sourcemap: true, rolldownOptions: { output } } }), 'index')
  const ignored = ({ map }) => map.x_google_ignoreList.map((index) => map.sources[index])
  assert.deepEqual(ignored(await entryWith({})), ['../../node_modules/kit/index.js'])
  const chunk = await entryWith({
    sourcemapFileNames: '[name].map',
    sourcemapBaseUrl: 'http://localhost/maps',
    sourcemapDebugIds: true,
    sourcemapExcludeSources: true,
    sourcemapIgnoreList: (source) => source.endsWith('main.ts'),
    sourcemapPathTransform: (source) => source.replace('../', 'app:'),
  })
  assert.deepEqual([ignored(chunk), chunk.map.sourcesContent], [['app:src/main.ts'], undefined])
  assert.match(chunk.map.debugId, /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/)
  assert.ok(
    chunk.code.endsWith(`//# debugId=${chunk.map.debugId}\n//# sourceMappingURL=http://localhost/maps/index.map`),
  )
})

for (const minify of [true, false]) {
  test(`the map of a large chunk holds from end to end, with minify: ${minify}`, async (t) => {
    const indexes = Array.from({ length: 60 }, (_, index) => index)
    const part = (index) => `import { wrap } from './wrap.js'
import value from './value${index}.js'
export const part${index} = wrap(value,
  window.second${index}())
window.filler = '${'é𝒳'.repeat(1000)}'
  window.last${index}(part${index}, part${index})`
    const project = createProject(t, {
      'index.html': html('/main.js'),
      'main.js': indexes.map((index) => `import './part${index}.js'`).join('\n'),
      'wrap.js': 'export function wrap(...all) { window.wrapped = all }',
      ...Object.fromEntries(indexes.map((index) => [`part${index}.js`, part(index)])),
      ...Object.fromEntries(indexes.map((index) => [`value${index}.js`, `\nexport default window.first${index}()`])),
    })
    const { code, map } = chunkNamed(await buildInMemory(project, { build: { minify, sourcemap: true } }), 'index')
    for (const index of indexes) {
      assert.equal(originOf(code, map, `window.first${index}(`), `../../value${index}.js:2:15`)
      assert.equal(originOf(code, map, `window.second${index}(`), `../../part${index}.js:4:2`)
      assert.equal(originOf(code, map, `window.last${index}(`), `../../part${index}.js:6:2`)
    }
    assert.equal(new Set(map.sources).size, map.sources.length)
    assert.equal(map.sourcesContent[map.sources.indexOf('../../part59.js')], part(59))
  })
}
