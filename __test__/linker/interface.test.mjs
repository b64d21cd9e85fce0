import assert from 'node:assert/strict'
import { test } from 'node:test'
import { buildAndRun } from './run.mjs'

const asCommonJs = { format: 'cjs', entryFileNames: '[name].cjs' }

test('a lazy chunk passes on a name from CommonJS beside what another chunk takes from it', async (t) => {
  for (const minify of [true, false]) {
    const files = {
      'main.js': `const [{ twice }, { size }] = [await import('./user.js'), await import('./sizes.js')]
const { zone } = await import('./zones.js')\nconsole.log(twice, size, zone)`,
      'user.js': `import { size } from './sizes.js'\nexport const twice = size * 2`,
      'sizes.js': `export { size } from './legacy.cjs'`,
      'zones.js': `export { zone } from './legacy.cjs'`,
      'legacy.cjs': `exports.size = 4\nexports.zone = 'north'`,
    }
    assert.deepEqual((await buildAndRun(t, files, { minify })).lines, ['8 4 north'])
  }
})

test('a preserved module that is used as a namespace keeps its exports', async (t) => {
  const files = {
    'main.js': `import * as shapes from './shapes.js'\nconsole.log(Object.keys(shapes).join())
const file = './shapes.js'\nconsole.log((await import(/* @vite-ignore */ file + location.search)).circle)`,
    'shapes.js': `export const circle = 'round'\nglobalThis.location = { search: '' }`,
  }
  const options = { output: { preserveModules: true }, preserveEntrySignatures: 'strict' }
  assert.deepEqual((await buildAndRun(t, files, options)).lines, ['circle', 'round'])
})

test('cjs output gives `import.meta` its values however they are spelled, and whatever names are in scope', async (t) => {
  const main = `import { createRequire } from 'node:module'
function load(__filename) {
  const require = createRequire(import.meta.url)
  return [{ require }.require('node:path').basename(import.meta.filename), __filename]
}
console.log(...load('own'), import.meta?.url === import.meta.url, import.meta['dirname'] === import.meta.dirname)`
  for (const minify of [true, false]) {
    const { lines } = await buildAndRun(t, { 'main.js': main }, { minify, output: asCommonJs, external: [/^node:/] })
    assert.deepEqual(lines, ['main.cjs own true true'])
  }
})

test('a CommonJS entry keeps its names under `exports: "named"`', async (t) => {
  const files = {
    'main.js': `exports.size = 4\nsetTimeout(() => console.log(Object.keys(process.mainModule.exports)))`,
  }
  const options = { output: { ...asCommonJs, exports: 'named' }, preserveEntrySignatures: 'strict' }
  assert.deepEqual((await buildAndRun(t, files, options)).lines, [`[ 'size' ]`])
})

test('a deferred import is bundled as a plain one, with a warning', async (t) => {
  const codes = []
  const files = { 'main.js': `import defer * as all from './a.js'\nconsole.log(all.a)`, 'a.js': `export const a = 1` }
  const { lines } = await buildAndRun(t, files, { onwarn: ({ code }) => codes.push(code) })
  assert.deepEqual([lines, codes], [['1'], ['UNSUPPORTED_FEATURE']])
})

test('a variable import finds the files beside its own', async (t) => {
  const files = {
    'main.js': `for (const name of ['en', 'fr']) console.log((await import(\`./\${name}.js\`)).default)`,
    'en.js': `export default 'hello'`,
    'fr.js': `export default 'bonjour'`,
  }
  assert.deepEqual((await buildAndRun(t, files)).lines, ['hello', 'bonjour'])
})

test('a tag sees the raw text of a closing script tag', async (t) => {
  const files = {
    'main.js': "import './typed.ts'\nimport './old.cjs'\nconsole.log(String.raw`</script>\\n`)",
    'typed.ts': 'console.log(String.raw`</SCRIPT>` as string)',
    'old.cjs': 'exports.shown = console.log(String.raw`</script `)',
  }
  for (const target of ['es2020', 'esnext']) {
    const { lines } = await buildAndRun(t, files, { transform: { target } })
    assert.deepEqual(lines, ['</SCRIPT>', '</script ', '</script>\\n'])
  }
})

test('plugins see the paths of externals, and at once the file name that they gave a chunk', async (t) => {
  const seen = []
  const plugin = {
    name: 'watcher',
    buildStart() {
      seen.push(this.getFileName(this.emitFile({ type: 'chunk', id: './side.js', fileName: 'beside.js' })))
    },
    generateBundle: (_, bundle) => void seen.push(...bundle['main.js'].imports),
  }
  const files = { 'main.js': `import { sep } from 'paths'\nconsole.log(sep.length)`, 'side.js': `console.log('side')` }
  await buildAndRun(t, files, { plugins: [plugin], external: ['paths'], output: { paths: { paths: 'node:path' } } })
  assert.deepEqual(seen, ['beside.js', 'node:path'])
})
