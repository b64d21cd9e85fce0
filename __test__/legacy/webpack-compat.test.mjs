import { test } from 'node:test'
import { createProject, html, installed, openPage } from '../support/index.mjs'

const files = {
  'index.html': html('/main.js', '<p></p>'),
  'vite.config.js': `import webpackCompat from 'vite/webpack-compat'
    export default {
      plugins: [webpackCompat({ provide: { $: 'query', half: ['query', 'half'] } })],
      resolve: { alias: { '@': import.meta.dirname + '/parts' } },
    }`,
  ...installed(
    'query',
    { main: 'index.js' },
    { 'index.js': 'module.exports = (n) => n + 1; module.exports.half = (n) => n / 2' },
  ),
  ...installed('query-plugin', { main: 'index.js' }, { 'index.js': 'module.exports = $(10)' }),
  ...installed('theme', {}, { 'look.css': 'p { top: 1px }' }),
  'parts/a.js': 'export default "a"',
  'parts/deep/b.json': '{ "word": "b" }',
  'parts/own.css': 'p { left: 2px }',
  'main.css': '@import "~theme/look.css"; @import "~@/own.css";',
  'main.js': `import './main.css'
    import plugin from 'query-plugin'
    const all = require.context('./parts', true, /\\.js(on)?$/)
    const lazy = require.context('@', false, /a\\.js$/, 'lazy')
    const node = document.querySelector('p')
    const { top, left } = getComputedStyle(node)
    node.textContent = [all.keys(), all('./deep/b.json').word, (await lazy('./a.js')).default, $(1), half(8), plugin, top, left].join(' ')`,
}
const REST = 'b a 2 4 11 1px 2px'

test('require.context, ~paths and provided globals in a build', async (t) => {
  const project = createProject(t, files)
  await project.build()
  await (await openPage(t, (await project.preview()).url)).waitForText('p', `./a.js,./deep/b.json ${REST}`)
})

test('the same in dev, where a context follows new files', async (t) => {
  const project = createProject(t, files)
  const page = await openPage(t, (await project.dev()).url)
  await page.waitForText('p', `./a.js,./deep/b.json ${REST}`)
  project.write('parts/c.js', '')
  await page.waitForText('p', `./a.js,./c.js,./deep/b.json ${REST}`)
})
