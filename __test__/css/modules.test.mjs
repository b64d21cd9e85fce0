import assert from 'node:assert/strict'
import { test } from 'node:test'
import postcss from 'postcss'
import postcssModules from 'postcss-modules'
import { seededRandom } from '../support/index.mjs'
import { bundle, compiler, openBuilt, openDev, projectOf } from './run.mjs'

const NAMES = ['a', 'card', 'two-words', 'twoWords', 'HTML5video', 'x_1', 'größe', 'default', 'ease', '-lead', 'a--b']

function randomSheet(random) {
  const name = () => random.pick(NAMES)
  const list = (make, separator) => Array.from({ length: 1 + random.int(2) }, make).join(separator)
  const simple = () =>
    random.pick([
      () => `.${name()}`,
      () => `.${name()}.${name()}:hover`,
      () => `p#${name()}`,
      () => `:global(.${name()} > i)`,
      () => `:local(.${name()})`,
      () => `:global .${name()}`,
      () => `a:not(.${name()}, b)::before`,
      () => `[href$=".${name()}"]`,
      () => `li:nth-child(2n + 1).${name()}`,
    ])()
  const declaration = () =>
    random.pick([
      () => `margin: .5em 1.5px`,
      () => `content: ".${name()} { }"`,
      () => `--x: { animation: ${name()} }`,
      () => `animation: ${list(() => `.2s ${random.pick(['ease', 'steps(2, end)', 'var(--e)'])} ${name()}`, ', ')}`,
      () => `-webkit-animation-name: ${random.pick([name(), 'none', 'var(--n)'])} !important`,
    ])()
  const rule = () => `${list(() => list(simple, ' '), ',\n')} {\n  ${list(declaration, ';\n  ')};\n}`
  const statement = () =>
    random.pick([
      rule,
      rule,
      () => `/* .${name()} */`,
      () => `@media (min-width: 1.5em) { ${rule()} }`,
      () => `.${name()} { top: 0; & ${rule()} }`,
      () => `@keyframes ${name()} { from { top: 0 } 50.5% { top: 1px } }`,
      () => `@scope (.${name()}) to (.${name()}) { p { top: 0 } }`,
      () =>
        `.base { top: 0 }\n.${name()} {\n  composes: base;\n  composes: ${name()} wide from global;\n  top: 1px;\n}`,
    ])()
  return Array.from({ length: 1 + random.int(3) }, statement).join(random.pick(['\n', '\r\n']))
}

test('generated modules come out as postcss-modules makes them', async (t) => {
  for (const localsConvention of [undefined, 'camelCase', 'camelCaseOnly', 'dashes', 'dashesOnly']) {
    const compile = await compiler(t, {}, { css: { modules: { localsConvention } } })
    for (let seed = 0; seed < (localsConvention ? 40 : 400); seed++) {
      const source = randomSheet(seededRandom(seed))
      let modules
      const oracle = postcss([postcssModules({ localsConvention, getJSON: (_, json) => (modules = json) })])
      const expected = await oracle.process(source, { from: '/a.module.css' }).catch(() => undefined)
      if (!expected) {
        await assert.rejects(compile('a.module.css', source), undefined, source)
        continue
      }
      const actual = await compile('a.module.css', source)
      assert.equal(actual.code.replace(/\s+/g, ' '), expected.css.replace(/\s+/g, ' '), source)
      // Where two names convert to one key, which of them wins is not specified.
      const classes = (table) =>
        new Map(Object.entries(table).map(([key, list]) => [key, [...new Set(list.split(' '))]]))
      const comparable = (table) => (localsConvention ? Object.keys(table).sort() : classes(table))
      assert.deepEqual(comparable(actual.modules), comparable(modules), source)
    }
  }
})

test('@value, :export and name patterns work, across files and languages', async (t) => {
  const files = {
    'sizes.module.scss': '$gap: 4px; :export { gap: $gap } .round { top: $gap }',
    'a.module.css': `@value gap from './sizes.module.scss'; .a { composes: round from './sizes.module.scss'; left: gap }`,
  }
  const seen = []
  const modules = { generateScopedName: '[name]__[local]', getJSON: (file) => seen.push(file.split('/').pop()) }
  const { code, modules: names, deps } = await (await compiler(t, files, { css: { modules } }))('a.module.css')
  assert.deepEqual(names, { gap: '4px', a: 'a-module__a sizes-module__round' })
  assert.match(code, /^\.sizes-module__round \{\s+top: 4px;\s+\}\s+\.a-module__a \{ left: 4px \}/)
  assert.deepEqual([seen, deps.size], [['a.module.css'], 1])
})

test('names do not depend on where assets end up', async (t) => {
  const files = { 'a.module.css': '.a { background: url(./a.png) }', 'a.png': 'png' }
  const { modules } = await (await compiler(t, files))('a.module.css')
  const { css } = await bundle(t, { ...files, 'main.js': `import s from './a.module.css'; console.log(s)` })
  assert.equal(css, `.${modules.a}{background:url(data:image/png;base64,cG5n)}`)
})

test('an unused module is dropped, and an unused plain sheet is not', async (t) => {
  const { css } = await bundle(t, {
    'main.js': `import a from './a.module.css'; import { b } from './b.module.css'; import './c.css'; console.log(b)`,
    'a.module.css': '.a { top: 1px }',
    'b.module.css': '.b { top: 2px }',
    'c.css': '.c { top: 3px }',
  })
  assert.match(css, /^\._b_\w+\{top:2px\}\.c\{top:3px\}$/)
})

test('`css.modules: false` leaves names alone', async (t) => {
  const files = { 'main.js': `import './a.module.css'`, 'a.module.css': '.a { top: 1px }' }
  assert.equal((await bundle(t, files, { css: { modules: false } })).css, '.a{top:1px}')
})

test('a namespace import has the classes whose names no variable can have', async (t) => {
  const project = projectOf(t, {
    'main.js': `import * as all from './a.module.css'
      document.querySelector('p').textContent = ['switch', 'größe'].map((key) => all[key]?.includes(key))`,
    'a.module.css': '.switch, .größe { top: 1px }',
  })
  for (const open of [openDev, openBuilt]) await (await open(t, project)).waitForText('p', 'true,true')
})
