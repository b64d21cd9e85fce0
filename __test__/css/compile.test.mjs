import assert from 'node:assert/strict'
import { test } from 'node:test'
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping'
import { bundle, compiler } from './run.mjs'

const IDLE_POSTCSS = { postcss: { plugins: [{ postcssPlugin: 'idle' }] } }
const PATHS = { engine: {}, PostCSS: IDLE_POSTCSS, 'Lightning CSS': { transformer: 'lightningcss' } }
const unminified = { cssMinify: false, assetsInlineLimit: 0 }
const flat = (css) => css.replace(/\s+/g, '').replaceAll(';}', '}')

for (const [path, css] of Object.entries(PATHS)) {
  test(`imports keep their conditions and count once (${path})`, async (t) => {
    const compile = await compiler(
      t,
      {
        'main.css': `@layer x, y; @import 'a.css'; @import url(./b.css) layer(y) supports(display: grid) print; @import 'kit';`,
        'a.css': `@import './a.css'; @import './c.scss'; a { top: 1px }`,
        'b.css': 'b { top: 2px }',
        'c.scss': '$n: 3px; i { top: $n }',
        'node_modules/kit/package.json': { exports: { style: './kit.css', default: './kit.js' } },
        'node_modules/kit/kit.css': `@import '../../a.css'; u { top: 4px }`,
      },
      { css },
    )
    const { code, deps } = await compile('main.css')
    const layered = /@mediaprint\{@supports\(display:grid\)\{@layery\{b\{top:2px\}\}\}\}/.source
    assert.match(flat(code), new RegExp(`^@layerx,y;.*i\\{top:3px\\}a\\{top:1px\\}${layered}u\\{top:4px\\}$`))
    assert.ok(['a.css', 'b.css', 'c.scss', 'kit.css'].every((name) => [...deps].some((file) => file.endsWith(name))))
  })

  test(`urls count from the file that holds them (${path})`, async (t) => {
    const { css: text, warnings } = await bundle(
      t,
      {
        'main.js': `import './main.css'`,
        'main.css': `@import './deep/part.css'; /* url(./no.png) */ a { content: "url(./no.png)"; fill: url(#id) }`,
        'deep/part.css': `b { content: "é😀"; background-image: url(one\\ 1.png?v=1#x), url('/open.png'), url(~/deep/two.png) }
        i { --set: image-set("two.png" 1x, url(absent.png) 2x) }`,
        'deep/one 1.png': 'one',
        'deep/two.png': 'two',
        'public/open.png': 'open',
      },
      { css, base: './', build: unminified, resolve: { alias: { '~': '' } } },
    )
    const urls = [...text.matchAll(/\.\.?\/[^"')]+/g)].map(([url]) => url.replace(/-[\w-]{8}\./, '.'))
    const expected = ['./one%201.png?v=1#x', '../open.png', './two.png', './two.png']
    assert.deepEqual(
      urls.filter((url) => url !== './no.png'),
      expected,
    )
    assert.match(text, /content: "url\(\.\/no\.png\)";\s+fill: url\("?#id"?\)/)
    assert.equal(warnings.length, 1)
    assert.match(warnings[0], /absent\.png referenced in .*part\.css didn't resolve/)
  })

  test(`source maps lead through imports and Sass (${path})`, async (t) => {
    const files = {
      'main.scss': `@import './part.css';\n$n: 1px;\n\n.own { top: $n }`,
      'part.css': '\n.part { left: 0 }',
    }
    const preprocessorOptions = { scss: { additionalData: '$unused: 1;\n' } }
    const compile = await compiler(t, files, { css: { ...css, preprocessorOptions }, dev: { sourcemap: true } })
    const { code, map } = await compile('main.scss')
    const origins = ['.part', '.own'].map((selector) => {
      const lines = code.slice(0, code.indexOf(selector)).split('\n')
      const { source, line } = originalPositionFor(new TraceMap(map), {
        line: lines.length,
        column: lines.at(-1).length,
      })
      return `${source.split('/').pop()}:${line}`
    })
    assert.deepEqual(origins, ['part.css:2', 'main.scss:4'])
  })
}

test('imports of other hosts move to the top with their conditions', async (t) => {
  const { css } = await bundle(t, {
    'main.js': `import './a.css'; import './b.css'`,
    'a.css': 'a { top: 1px }',
    'b.css': `@charset "utf-8"; @import './c.css' print; b { top: 2px }`,
    'c.css': `@import url(//fonts.test/a?w=1;2); i { top: 3px }`,
  })
  assert.equal(css, '@import "//fonts.test/a?w=1;2" print;a{top:1px}@media print{i{top:3px}}b{top:2px}')
})

test('preprocessors resolve aliases and packages, and rebase urls', async (t) => {
  const { css } = await bundle(
    t,
    {
      'main.js': `import './a.scss'; import './b.sass'; import './c.less'; import './d.styl'`,
      'a.scss': `@use '@/tools'; @use 'kit'; a { top: $extra + kit.$n }`,
      'b.sass': 'b\n  top: 2px',
      'c.less': `@import '@/tools'; i { top: @n }`,
      'd.styl': 'u\n  top defined',
      'lib/_tools.scss': `// it's a note\n$name: 'x'; q { background-image: url(x.png), url('./#{$name}.png') }`,
      'lib/tools.less': `@n: 3px; s { background-image: url(./x.png) }`,
      'lib/x.png': 'x',
      'node_modules/kit/package.json': { main: 'kit.js', sass: 'src/_kit.scss' },
      'node_modules/kit/src/_kit.scss': '$n: 1px;',
    },
    {
      resolve: { alias: { '@': '/lib' } },
      css: { preprocessorOptions: { scss: { additionalData: '$extra: 0px;' }, styl: { define: { defined: 4 } } } },
    },
  )
  const image = 'url(data:image/png;base64,eA==)'
  assert.equal(
    css.replaceAll(', ', ','),
    `q{background-image:${image},${image}}a{top:1px}b{top:2px}s{background-image:${image}}i{top:3px}u{top:4px}`,
  )
})

test('a PostCSS config is found, and its dependencies and warnings are passed on', async (t) => {
  const files = {
    'postcss.config.cjs': `module.exports = { plugins: [{ postcssPlugin: 'grid', Declaration(node, { result }) {
      if (node.value !== 'grid') return
      node.value = '8px'
      node.warn(result, 'guessed')
      result.messages.push({ type: 'dir-dependency', dir: 'tokens', glob: '*.json' })
    } }] }`,
    'tokens/a.json': '{}',
    'a.css': '\na { top: grid }',
    'main.js': `import './a.css'`,
  }
  const { css, warnings } = await bundle(t, files)
  assert.equal(css, 'a{top:8px}')
  assert.match(warnings.join(), /guessed\n.*a\.css:2:4/)
  assert.match([...(await (await compiler(t, files))('a.css')).deps].join(), /tokens\/a\.json$/)
})

test('the Lightning CSS transformer lowers, and scopes by its own options', async (t) => {
  const lightningcss = { drafts: { customMedia: true }, cssModules: { pattern: '[name]_[local]' } }
  const compile = await compiler(
    t,
    {
      'a.module.css': `@custom-media --wide (min-width: 9em); .a { composes: b from './b.module.css'; right: 0; @media (--wide) { top: 0 } }`,
      'b.module.css': '.b { left: 0 }',
    },
    { css: { transformer: 'lightningcss', lightningcss } },
  )
  const { code, modules } = await compile('a.module.css')
  assert.deepEqual(modules, { a: 'a-module_a b-module_b' })
  assert.equal(flat(code), '.b-module_b{left:0}.a-module_a{right:0}@media(width>=9em){.a-module_a{top:0}}')
})

test('an @import after a rule has no effect in a build, as it has none in dev', async (t) => {
  const { css, warnings } = await bundle(t, {
    'main.js': `import './a.css'`,
    'a.css': `a { content: 'ü' }\n@import './b.css';\ni { left: 0 }`,
    'b.css': 'b { top: 0 }',
  })
  assert.equal(css, 'a{content:"ü"}i{left:0}')
  assert.match(warnings.join(), /CSS_MISPLACED_IMPORT/)
})
