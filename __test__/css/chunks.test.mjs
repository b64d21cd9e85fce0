import assert from 'node:assert/strict'
import { test } from 'node:test'
import { bundle } from './run.mjs'

const stems = (files) => files.map(({ fileName }) => fileName.replace(/^assets\/|-[\w-]{8}(?=\.)/g, '')).sort()

const LAZY = {
  'main.js': `import('./page.js'); import('./only.css'); import('./shell.js'); import './main.css'`,
  'shell.js': `// nothing but styles\nimport './shell.css'`,
  'shell.css': 'u { top: 4px }',
  'page.js': `import './page.css'; console.log('page')`,
  'main.css': 'a { top: 1px }',
  'page.css': 'b { top: 2px }',
  'only.css': 'i { top: 3px }',
}

test('each chunk has its sheet, and a chunk of styles alone has no script', async (t) => {
  const { named } = await bundle(t, LAZY)
  assert.deepEqual(stems(named('.css')), ['index.css', 'only.css', 'page.css', 'shell.css'])
  assert.deepEqual(stems(named('.js')), ['index.js', 'page.js'])
})

test('without splitting, lazy styles follow those of the entry', async (t) => {
  const { named, css } = await bundle(t, LAZY, { build: { cssCodeSplit: false } })
  assert.deepEqual(stems(named('.css')), ['style.css'])
  assert.equal(css, 'a{top:1px}b{top:2px}i{top:3px}u{top:4px}')
})

test('a sheet as an entry gives a sheet, even an empty one', async (t) => {
  const build = { rolldownOptions: { input: { theme: 'theme.css', empty: 'empty.css' } } }
  const { output } = await bundle(t, { 'theme.css': 'a { top: 1px }', 'empty.css': '' }, { build })
  assert.deepEqual(stems(output), ['empty.css', 'theme.css'])
})

test('?inline and ?url give compiled CSS and apply nothing', async (t) => {
  const { named, js, html } = await bundle(t, {
    'main.js': `import text from './a.scss?inline'; import url from './b.scss?url'; import no from './c.css?url'
      console.log(text, url)`,
    'a.scss': 'a { b { top: 1px } }',
    'b.scss': 'i { u { top: 2px } }',
    'c.css': 'p { top: 3px }',
  })
  assert.deepEqual(
    named('.css').map(({ source }) => source),
    ['i u{top:2px}\n'],
  )
  assert.ok(js.includes('a b{top:1px}') && js.includes(`/${named('.css')[0].fileName}`))
  assert.doesNotMatch(html, /stylesheet/)
})

test('a library gets one named sheet, and an iife that splits adds its own styles', async (t) => {
  const files = { 'package.json': { name: '@acme/meter' }, 'main.js': `import './a.css'`, 'a.css': 'a { top: 1px }' }
  const lib = { entry: 'main.js', name: 'Meter', formats: ['iife'] }
  assert.deepEqual(stems((await bundle(t, files, { build: { lib } })).named('.css')), ['meter.css'])

  const { css, js } = await bundle(t, files, { build: { lib, cssCodeSplit: true } })
  const added = []
  new Function('document', js)({ createElement: () => ({}), head: { appendChild: (node) => added.push(node) } })
  assert.deepEqual([css, added], ['', [{ textContent: 'a{top:1px}' }]])
})

test('cssScopeTo drops the styles of a component that is not used', async (t) => {
  const scope = {
    name: 'scope',
    transform: (code, id) =>
      (id.endsWith('.css') && { code, meta: { vite: { cssScopeTo: [id.replace('.css', '.js'), 'default'] } } }) || null,
  }
  const { css } = await bundle(
    t,
    {
      'main.js': `import a from './a.js'; import b, { other } from './b.js'; import c from './c.js'; console.log(a, other())`,
      ...Object.fromEntries(
        ['a', 'b', 'c'].flatMap((name) => [
          [
            `${name}.js`,
            `import './${name}.css'; export default () => '${name}'; export const other = () => Date.now()`,
          ],
          [`${name}.css`, `.${name} { top: 0 }`],
        ]),
      ),
    },
    { plugins: [scope] },
  )
  assert.equal(css, '.a{top:0}')
})

test('a plugin can replace a sheet by calling the built-in hooks from renderChunk', async (t) => {
  let builtIns
  const late = {
    name: 'late',
    configResolved: ({ plugins }) => void (builtIns = plugins.filter(({ name }) => /^vite:css(-post)?$/.test(name))),
    renderChunk: {
      order: 'pre',
      async handler(_, chunk) {
        const id = chunk.moduleIds.find((each) => each.endsWith('a.css'))
        await builtIns[1].transform.handler.call(this, 'b { top: 2px }', id)
      },
    },
  }
  const { css } = await bundle(t, { 'main.js': `import './a.css'`, 'a.css': 'a { top: 1px }' }, { plugins: [late] })
  assert.equal(css, 'b{top:2px}')
})

test('minifying lowers to cssTarget, with either minifier', async (t) => {
  const files = { 'main.js': `import './a.css'`, 'a.css': 'a { color: #ff000080; & b { top: 0 } }' }
  for (const cssMinify of ['lightningcss', 'esbuild']) {
    const { css } = await bundle(t, files, { build: { cssMinify, cssTarget: 'chrome61' } })
    assert.match(css, /^a\{color:rgba\(255,0,0,\.5\d*\)\}a b\{top:0\}$/)
  }
})
