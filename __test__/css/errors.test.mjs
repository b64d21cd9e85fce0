import assert from 'node:assert/strict'
import { test } from 'node:test'
import { seededRandom } from '../support/index.mjs'
import { bundle, compiler } from './run.mjs'

const SOUND = { 'first.css': 'a {\n  top: 0\n}\n' }
const importing = (name) => ({
  ...SOUND,
  'main.js': `import './first.css'; import * as it from './${name}'; console.log(it)`,
})

const CASES = [
  ['a bad selector', { 'a.css': 'p { top: 0 }\n\n..b { top: 0 }' }, 'CSS_SYNTAX_ERROR', 'a.css:3'],
  [
    'a bad selector in an import',
    { 'a.css': `@import './b.css';`, 'b.css': '\n..b { top: 0 }' },
    'CSS_SYNTAX_ERROR',
    'b.css:2',
  ],
  ['a missing import', { 'a.css': `/* one */\n@import './absent.css';` }, 'UNRESOLVED_IMPORT', 'a.css:2'],
  ['composing an unknown class', { 'a.module.css': '.a {\n\n  composes: b\n}' }, 'CSS_SYNTAX_ERROR', 'a.module.css:3'],
  ['a misplaced :global', { 'a.module.css': '@value v: 1;\n:local(:global .a) {}' }, 'POSTCSS_ERROR', 'a.module.css:2'],
  ['a Sass error', { 'a.scss': 'p { top: 0 }\nb { top: $no }' }, 'SASS_ERROR', 'a.scss:2'],
  ['a Sass error in a partial', { 'a.scss': `@use 'b';`, '_b.scss': '\n\nb { top: $no }' }, 'SASS_ERROR', '_b.scss:3'],
  ['a Less error', { 'a.less': '\nb { top: @no }' }, 'LESS_ERROR', 'a.less:2'],
  ['a Stylus error', { 'a.styl': `\n\n@import './absent'` }, 'STYLUS_ERROR', 'a.styl:3'],
  ...['css', 'module.css', 'scss', 'less'].map((ending) => [
    `100,000 nested blocks in .${ending}`,
    { [`a.${ending}`]: `${'a{'.repeat(100_000)}top:0${'}'.repeat(100_000)}` },
    'NESTING_TOO_DEEP',
    `a.${ending}:1`,
  ]),
]

for (const [name, files, code, place] of CASES) {
  test(`${name} is reported with its place`, async (t) => {
    const css = { preprocessorOptions: { scss: { additionalData: '$a: 1;\n$b: 2;\n' } } }
    const failure = await bundle(t, { ...importing(Object.keys(files)[0]), ...files }, { css }).catch((error) => error)
    const error = failure.errors?.[0] ?? failure
    assert.ok([error.code, error.pluginCode].includes(code), String(error.stack))
    assert.equal(`${error.loc.file.split('/').pop()}:${error.loc.line}`, place)
    assert.match(error.frame, /\^/)
  })
}

test('modules that compose from each other are refused', async (t) => {
  const compile = await compiler(t, {
    'a.module.css': `.a { composes: b from './b.module.css' }`,
    'b.module.css': `.b { composes: a from './a.module.css' }`,
  })
  await assert.rejects(compile('a.module.css'), { code: 'CSS_COMPOSES_CYCLE' })
})

test('a block that is left open does not swallow the next sheet', async (t) => {
  const { css, warnings } = await bundle(t, {
    'main.js': `import './a.css'; import './b.css'`,
    'a.css': '\na { top: 1px /* note',
    'b.css': 'b { top: 2px }',
  })
  assert.equal(css, 'a{top:1px}b{top:2px}')
  assert.match(warnings.join(), /CSS_UNCLOSED[^]*a\.css:2/)
})

test('the deepest nesting that is allowed builds', async (t) => {
  const { css } = await bundle(t, { ...importing('a.css'), 'a.css': `${'i{'.repeat(256)}top:0${'}'.repeat(256)}` })
  assert.ok(css.endsWith(`${'i '.repeat(255)}i{top:0}`))
})

test('scrambled text gives a result or a coded error', async (t) => {
  const parts = [
    '{',
    '}',
    '(',
    ')',
    '[',
    ']',
    ';',
    ':',
    ',',
    '"',
    "'",
    '\\',
    '/*',
    '*/',
    ' ',
    '\n',
    'é',
    '😀',
    '.a',
    '#b',
  ]
  parts.push(
    'url(',
    'data:',
    '@import ',
    'layer(',
    '@keyframes ',
    ':global',
    'composes:',
    ' from ',
    'animation:',
    '--x:',
  )
  const compile = await compiler(t)
  for (let seed = 0; seed < 2000; seed++) {
    const random = seededRandom(seed)
    const source = Array.from({ length: 1 + random.int(12) }, () => random.pick(parts)).join('')
    const error = await compile(seed % 4 ? 'a.css' : 'a.module.css', source).then(
      () => undefined,
      (thrown) => thrown,
    )
    if (error) assert.match(String(error.code), /^(?:CSS_SYNTAX_ERROR|UNRESOLVED_IMPORT)$/, `${source}\n${error.stack}`)
  }
})
