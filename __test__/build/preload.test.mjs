import assert from 'node:assert/strict'
import { test } from 'node:test'
import { createProject, html, openPage } from '../support/index.mjs'
import { buildInMemory, chunkNamed } from './in-memory.mjs'

const app = {
  'index.html': html('/main.js', '<p></p>'),
  'main.js': `window.failures = []
    addEventListener('vite:preloadError', (event) => failures.push(event.payload.message))
    window.load = () => import('./page.js').then((page) => page.default, () => 'failed')`,
  'page.js': `import './page.css'; export default getComputedStyle(document.querySelector('p')).width`,
  'page.css': 'p { width: 7px }',
}

test('an import waits for its sheet, reports one that fails and tries it again', async (t) => {
  const project = createProject(t, app)
  await project.build(['--base', './'])
  const page = await openPage(t, (await project.preview()).url)
  await page.route('**/*.css', (route) => route.abort(), { times: 1 })
  assert.equal(await page.evaluate('load()'), 'failed')
  assert.match(await page.evaluate('failures.join()'), /^Unable to preload CSS for .*page-[\w-]+\.css$/)
  assert.deepEqual(await page.evaluate('Promise.all([load(), load()])'), ['7px', '7px'])
})

test('legacy chunks carry their styles, though the plugin flags its output only in renderChunk', async (t) => {
  const flagged = new WeakSet()
  const plugin = {
    name: 'late-flag',
    enforce: 'post',
    configResolved: (config) => void (config.isOutputOptionsForLegacyChunks = (options) => flagged.has(options)),
    renderChunk: (_code, _chunk, options) => void flagged.add(options),
  }
  const output = { entryFileNames: '[name]-legacy.js', chunkFileNames: '[name]-legacy.js' }
  const config = { plugins: [plugin], build: { rolldownOptions: { output } } }
  const files = await buildInMemory(createProject(t, app), config)
  assert.match(chunkNamed(files, 'page').code, /p\{width:7px\}/)
  assert.doesNotMatch(chunkNamed(files, 'index').code, /__vite__mapDeps|__VITE_PRELOAD/)
})
