import assert from 'node:assert/strict'
import { test } from 'node:test'
import { createProject, html } from '../support/index.mjs'
import { WIDTH, inBothModes, svg } from './modes.mjs'

test('every kind of reference works under a base, in a nested page', async (t) => {
  const project = createProject(t, {
    'vite.config.js': `export default {
      base: '/shop/', html: { additionalAssetSources: { 'x-card': { srcAttributes: ['data-cover'] } } },
      build: { rolldownOptions: { input: 'deep/index.html' } } }`,
    'package.json': { type: 'module', sideEffects: false },
    'public/open.svg': svg(1),
    'art/größe 2.svg': svg(2, 5000),
    'deep/small.svg': svg(3),
    'deep/linked.css': 'p { width: 7px }',
    'deep/print.css': 'p { width: 99px }',
    'deep/first.js': `window.order = ['first']`,
    'deep/index.html': `<!doctype html><meta charset="utf-8"><link rel=stylesheet href=linked.css>
      <link rel="stylesheet" href="./print.css" media="print">
      <style>b { background: url(/open.svg) }</style>
      <img src="/open.svg"><img src='../art/größe%202.svg'><img srcset="small.svg 1x,/open.svg 9x"><IMG SRC=small.svg>
      <p style='background: url("../art/größe 2.svg")'></p><b></b><x-card data-cover="/art/größe 2.svg"></x-card>
      <!-- <script type="module" src="/gone.js"></script> -->
      <script type="module" src="first.js"></script>
      <script type="module">${WIDTH}
        const style = (selector) => getComputedStyle(document.querySelector(selector))
        await Promise.all([...document.images].map((image) => image.decode()))
        const urls = [...['p', 'b'].map((each) => style(each).backgroundImage.slice(5, -2)), document.querySelector('x-card').dataset.cover]
        window.result = [order, style('p').width, [...document.images].map((image) => image.naturalWidth), await Promise.all(urls.map(width))]
      </script>`,
  })
  await inBothModes(
    t,
    project,
    (result) => assert.deepEqual(result, [['first'], '7px', [1, 2, 3, 3], [2, 1, 2]]),
    'deep/',
  )
})

test('hooks run in order, env values stay text, and nonces and import maps cover what hooks add', async (t) => {
  const text = `a "b" 'c' </title><i> &amp; $&`
  const project = createProject(t, {
    'vite.config.js': `const mark = (order) => ({ name: String(order), transformIndexHtml: { order, handler: () => [
        { tag: 'script', children: '(window.hooks ??= []).push("' + order + '")', injectTo: 'body' }] } })
      export default { html: { cspNonce: 'n0' }, plugins: [mark('post'), mark(null), mark('pre')],
        define: { 'import.meta.env.VITE_TEXT': ${JSON.stringify(JSON.stringify(text))}, 'import.meta.env.VITE_TAG': '"<u></u>"' } }`,
    'index.html': `<!doctype html><html><head><!-- </head> --><title>%VITE_TEXT%</title>
      <meta http-equiv="Content-Security-Policy" content="script-src 'nonce-n0'; style-src 'nonce-n0'">
      <script type="module" src="/main.js"></script><script type="importmap">{"imports":{"far":"data:text/javascript,export default 5"}}</script>
      </head><body><p title='%VITE_TEXT%' lang=%VITE_TEXT%>50%20%MODE%%VITE_TAG%</p></body></html>`,
    'look.css': 'p { width: 4px }',
    'main.js': `import './look.css'; const p = document.querySelector('p')
      window.result = [hooks, document.title, p.title, p.lang, p.innerHTML, getComputedStyle(p).width, document.scripts[0].type]`,
  })
  await inBothModes(t, project, (result, mode) => {
    const body = `50%20${mode === 'dev' ? 'development' : 'production'}<u></u>`
    assert.deepEqual(result, [['pre', 'null', 'post'], text, text, text, body, '4px', 'importmap'])
  })
})

test('a page without scripts gets no chunk, and keeps what it asked to keep', async (t) => {
  const kept = '<script  type="module" src="/served-elsewhere.js"></script><img src="/gone.png"><a href="a.svg"></a>'
  const project = createProject(t, {
    'index.html': `<link rel="icon" href="a.svg"><link rel="stylesheet" href="a.css">${kept.replace(' ', ' vite-ignore')}`,
    'a.svg': svg(1),
    'a.css': 'p { top: 0 }',
  })
  await project.build(['--base', './'])
  assert.deepEqual(
    project.list().map((file) => file.replace(/-[\w-]{8}\./, '.')),
    ['assets/a.svg', 'assets/index.css', 'index.html'],
  )
  assert.ok(project.read('dist/index.html').includes(kept))
  assert.match(project.read('dist/index.html'), /rel="icon" href="\.\/assets\/a-/)
})

test('a page is written as UTF-8 and says so, however it was saved', async (t) => {
  const project = createProject(t, {
    'vite.config.js': `export default { build: { rolldownOptions: { input: ['old.html', 'wide.html'] } } }`,
    'old.html': Buffer.from('<!doctype html><meta charset="windows-1252"><p>grüß</p>', 'latin1'),
    'wide.html': Buffer.from('\ufeff<!doctype html><p>grüß</p>', 'utf16le'),
  })
  await project.build()
  for (const page of ['old', 'wide'])
    assert.match(project.read(`dist/${page}.html`), /<meta charset="utf-8">\s*<p>grüß/)
})

test('faults in a page are reported with their line', async (t) => {
  const project = createProject(t, { 'index.html': `\n\n${html('/gone.js')}` })
  const missing = await project.vite(['build'])
  assert.notEqual(missing.code, 0)
  assert.match(missing.output, /Failed to resolve \/gone\.js[^]*index\.html:3:/)
  project.write('index.html', '<p>\n<script type="module">\n\nlet = = 1</script>')
  assert.match((await project.vite(['build'])).output, /index\.html:4:/)
  project.write('index.html', '<p>\n<p a="1"b="2">')
  assert.match((await project.build()).output, /missing-whitespace-between-attributes\s+at .*index\.html:2:/)
})

test('pre hooks may compile a template language, and a hook that throws is named', async (t) => {
  const config = (hook) =>
    `export default { plugins: [{ name: 'templates', transformIndexHtml: { order: 'pre', handler: ${hook} } }] }`
  const project = createProject(t, {
    'index.html': '<p><%= word %></p>',
    'vite.config.js': config(`(html) => html.replace('<%= word %>', 'filled')`),
  })
  assert.doesNotMatch((await project.build()).output, /Unable to parse/)
  assert.equal(project.read('dist/index.html'), '<p>filled</p>')
  project.write('vite.config.js', config(`() => { throw new Error('no word') }`))
  assert.match((await project.vite(['build'])).output, /templates[^]*no word|no word[^]*templates/)
})

test('a # in the path of the project starts no fragment', async (t) => {
  const files = {
    'index.html': html('/main.js', '<p></p><b></b><style>b { background: url(./a.svg) }</style>'),
    'a.svg': svg(7, 5000),
    'a.css': 'p { background: url(./a.svg) }',
    'main.js': `${WIDTH} import './a.css'; import url from './a.svg'
      const background = (tag) => getComputedStyle(document.querySelector(tag)).backgroundImage.slice(5, -2)
      window.result = await Promise.all([url, background('p'), background('b')].map(width))`,
  }
  await inBothModes(t, createProject(t, files, { name: 'C#' }), (result) => assert.deepEqual(result, [7, 7, 7]))
})
