import assert from 'node:assert/strict'
import { test } from 'node:test'
import { WIDTH, inBothModes, svg } from '../html/modes.mjs'
import { createProject, html, openPage } from '../support/index.mjs'

const files = {
  'index.html': html(),
  'public/open.svg': svg(1, 5000),
  'big.svg': svg(2, 5000),
  'small.svg': svg(3),
  'set (1)/four.svg': svg(4, 5000),
  'model.glb': 'a model',
  'note.md': 'a `note` ${here}',
  'main.js': `${WIDTH}
    import open from '/open.svg'; import big from './big.svg'; const part = new URL('./small.svg#part', import.meta.url).href
    import small from './small.svg'; import kept from './small.svg?no-inline'; import forced from './big.svg?inline'
    import model from './model.glb?v=1'; import note from './note.md?raw'; import marked from 'marked'
    const fromSet = (name) => new URL(\`./set (1)/\${name}.svg?v=\${name.length}\`, import.meta.url)
    const text = "new URL('./gone.svg', import.meta.url)"
    const urls = [open, big, part, small, kept, forced, new URL('big.svg', import.meta.url), new URL('@/big.svg', import.meta.url), fromSet('four'), ...marked]
    window.result = {
      widths: await Promise.all(urls.map(width)),
      inlined: urls.map(String).flatMap((url, index) => (url.startsWith('data:') ? index : [])),
      texts: [await (await fetch(model)).text(), note, text, part.split('#')[1]],
    }`,
}

const config = (more = '') => `import fs from 'node:fs'
  export default { ${more} assetsInclude: ['**/*.glb'], resolve: { alias: { '@': import.meta.dirname } }, plugins: [{
    name: 'writes-markers',
    resolveId: (id) => (id === 'marked' ? '\\0marked' : null),
    load(id) {
      if (id !== '\\0marked') return
      const emit = () => '__VITE_ASSET__' + this.emitFile({ type: 'asset', name: 'm.svg', source: fs.readFileSync('small.svg') }) + '__'
      const url = this.environment.mode === 'dev' ? '/small.svg' : emit()
      return 'export default ["' + url + '".trim(), \`' + url + '?\${Date.now()}\`]'
    },
  }] }`

const expected = {
  widths: [1, 2, 3, 3, 3, 2, 2, 2, 4, 3, 3],
  inlined: [3, 5],
  texts: ['a model', 'a `note` ${here}', "new URL('./gone.svg', import.meta.url)", 'part'],
}

test('imports, queries, new URL() and the markers of plugins give working URLs', async (t) => {
  const project = createProject(t, { ...files, 'vite.config.js': config() })
  await inBothModes(t, project, (result) => assert.deepEqual(result, expected))
})

for (const [name, options] of Object.entries({
  'a relative base': `base: './',`,
  'URLs that are made at run time': `base: './', experimental: { renderBuiltUrl: (file, { hostType }) =>
    hostType === 'js' ? { runtime: 'location.pathname + ' + JSON.stringify(file) } : undefined },`,
})) {
  test(`output with ${name} works from any folder`, async (t) => {
    const project = createProject(t, { ...files, 'vite.config.js': config(options) })
    await project.build(['--outDir', 'dist/moved/here'])
    const page = await openPage(t, `${(await project.preview()).url}moved/here/`)
    assert.deepEqual(await (await page.waitForFunction(() => window.result)).jsonValue(), expected)
  })
}

test('an asset that is an input gives its file and no script', async (t) => {
  const project = createProject(t, {
    'vite.config.js': `export default { build: { rolldownOptions: { input: 'logo.svg' } } }`,
    'logo.svg': svg(1),
  })
  await project.build()
  assert.match(project.list().join(), /^assets\/logo-[\w-]+\.svg$/)
})
