import assert from 'node:assert/strict'
import { createHash } from 'node:crypto'
import { test } from 'node:test'
import { TraceMap, originalPositionFor } from '@jridgewell/trace-mapping'
import { parse } from 'acorn'
import { cspHashes } from 'vivace/legacy'
import { createProject, html, openPage } from '../support/index.mjs'

const config = (options = '', rest = '') =>
  `import legacy from 'vite/legacy'\nexport default { plugins: [legacy({ targets: 'ie 11', ${options} })], ${rest} }`

const app = {
  'index.html': html('/main.js', '<p></p>'),
  'main.js': `class Counter { #count = 40; add(by = 1) { return (this.#count += by) } }
    const { describe } = await import('./lazy.js')
    const worker = new Worker(new URL('./worker.js', import.meta.url))
    worker.onmessage = ({ data }) => {
      document.querySelector('p').textContent = [import.meta.env.LEGACY, new Counter().add(2), describe(), data].join(' ')
    }`,
  'lazy.js': `import './lazy.css'
    export const describe = () => \`\${[[1], [2]].flat().length} \${getComputedStyle(document.body).top}\``,
  'lazy.css': 'body { top: 3px }',
  'worker.js': 'postMessage(import.meta.env.LEGACY)',
}

/** Opens the page as a browser would that has no modules, and lacks some built-ins. */
async function openAsOldBrowser(t, project) {
  const page = project
    .read('dist/index.html')
    .replace(/<script type="module"[^]*?<\/script>/g, '')
    .replaceAll(' nomodule', '')
    .replace('<script', '<script>delete Array.prototype.flat; delete window.Promise; delete window.WeakMap</script>$&')
  project.write('dist/old.html', page)
  return openPage(t, new URL('old.html', (await project.preview()).url).href)
}

test('an old browser runs ES5 chunks, mapped to their sources', async (t) => {
  const project = createProject(t, { ...app, 'vite.config.js': config('', 'build: { sourcemap: true }') })
  await project.build()
  const files = project.list().filter((file) => /-legacy.*\.js$/.test(file))
  assert.ok(files.length >= 3)
  for (const file of files) parse(project.read(`dist/${file}`), { ecmaVersion: 5 })

  const lazy = files.find((file) => file.includes('lazy'))
  const lines = project.read(`dist/${lazy}`).split('getComputedStyle')[0].split('\n')
  const map = new TraceMap(project.read(`dist/${lazy}.map`))
  const { source, line } = originalPositionFor(map, { line: lines.length, column: lines.at(-1).length })
  assert.deepEqual([source, line], ['../../lazy.js', 2])

  const inline = [...project.read('dist/index.html').matchAll(/<script[^>]*>([^<]+)<\/script>/g)]
  const hashes = inline.map(([, code]) => createHash('sha256').update(code).digest('base64'))
  assert.deepEqual(hashes.sort(), cspHashes.toSorted())
  await (await openAsOldBrowser(t, project)).waitForText('p', 'true 42 2 3px false')
})

test('a current browser gets the modern chunks, and a cached build has the same bytes', async (t) => {
  const project = createProject(t, { ...app, 'vite.config.js': config() })
  const build = async () => (await project.build(), project.list().map((file) => [file, project.read(`dist/${file}`)]))
  const first = await build()
  const [entry] = project.list('node_modules/.vite/legacy')
  project.write(`node_modules/.vite/legacy/${entry}`, 'damaged')
  assert.deepEqual(await build(), first)
  await (await openPage(t, (await project.preview()).url)).waitForText('p', 'false 42 2 3px false')
})

test('with no modern chunks, workers and a single style sheet are still written', async (t) => {
  const options = config('renderModernChunks: false', 'build: { cssCodeSplit: false }')
  const project = createProject(t, { ...app, 'vite.config.js': options })
  await project.build()
  await (await openAsOldBrowser(t, project)).waitForText('p', 'true 42 2 3px false')
})

for (const [name, settings] of Object.entries({
  'a fixed name for the entry': `build: { rolldownOptions: { output: { entryFileNames: 'js/app.js' } } }`,
  'an import map of the chunks': `base: './', build: { chunkImportMap: true }`,
})) {
  test(`an old browser runs a build with ${name}`, async (t) => {
    const project = createProject(t, { ...app, 'vite.config.js': config('', settings) })
    await project.build()
    await (await openAsOldBrowser(t, project)).waitForText('p', 'true 42 2 3px false')
  })
}

test('a further polyfill may read the mode', async (t) => {
  const project = createProject(t, {
    ...app,
    'main.js': `document.querySelector('p').textContent = window.modes`,
    'own.js': 'window.modes = [process.env.NODE_ENV, import.meta.env.MODE]',
    'vite.config.js': config(`additionalLegacyPolyfills: ['./own.js']`),
  })
  await project.build()
  await (await openAsOldBrowser(t, project)).waitForText('p', 'production,production')
})

test('minified legacy chunks stay strict', async (t) => {
  const main = `document.querySelector('p').textContent = typeof [0].map(function () { return this })[0]`
  const project = createProject(t, { ...app, 'main.js': main, 'vite.config.js': config() })
  await project.build()
  await (await openAsOldBrowser(t, project)).waitForText('p', 'undefined')
})

test('the official plugin gets one hint', async (t) => {
  const official = `export default { plugins: [{ name: 'vite:legacy-config' }] }`
  const { output } = await createProject(t, { ...app, 'vite.config.js': official }).build()
  assert.equal(output.split(`'vite/legacy'`).length, 2)
})

for (const value of ['10n', '0xAn', '4n + 6n']) {
  test(`${value} cannot be lowered, and the error names its line`, async (t) => {
    const lazy = `// 10n\nexport const describe = () => ${value}`
    const { code, output } = await createProject(t, { ...app, 'lazy.js': lazy, 'vite.config.js': config() }).vite([
      'build',
    ])
    assert.equal(code, 1)
    assert.match(output, /TARGET_SYNTAX.*BigInt.*lazy\.js:2/)
  })
}

test('the legacy chunks leave out the modulepreload polyfill, and what only the modern ones run', async (t) => {
  const main = `if (import.meta.env.LEGACY) console.log('old-only'); else console.log('new-only')`
  const project = createProject(t, { ...app, 'main.js': main, 'vite.config.js': config('polyfills: false') })
  await project.build()
  const entry = (pattern) => project.read(`dist/${project.list().find((file) => pattern.test(file))}`)
  assert.match(entry(/index-(?!legacy)/), /modulepreload/)
  assert.match(entry(/index-legacy/), /old-only/)
  assert.doesNotMatch(entry(/index-legacy/), /modulepreload|new-only/)
})

test('a function in a block does not shadow the class around it', async (t) => {
  const main = `class Colour {
      constructor(text) {
        if (text) { function starts(prefix) { return text.startsWith(prefix) } this.kind = [starts('r'), starts('h')] }
        this.isOwn = this instanceof Colour
      }
    }
    document.querySelector('p').textContent = Object.values(new Colour(String(window.text ?? 'rgb'))).join()`
  const project = createProject(t, { ...app, 'main.js': main, 'vite.config.js': config() })
  await project.build()
  await (await openAsOldBrowser(t, project)).waitForText('p', 'true,false,true')
})

test('the settings of a project that comes from Babel work as they are', async (t) => {
  const options = `targets: { esmodules: true, ie: 11 }, additionalLegacyPolyfills: ['regenerator-runtime/runtime']`
  const project = createProject(t, { ...app, 'vite.config.js': config(options) })
  await project.build()
  await (await openAsOldBrowser(t, project)).waitForText('p', 'true 42 2 3px false')
})

for (const [options, message] of [
  ['targets: { chorme: 49 }', /INVALID_OPTION.*"chorme" is none of chrome/],
  [`polyfills: ['es.nope']`, /INVALID_OPTION.*es\.nope/],
  [`additionalLegacyPolyfills: ['nope']`, /UNRESOLVED_IMPORT.*the polyfill "nope"/],
]) {
  test(`${options} is refused by name`, async (t) => {
    await assert.rejects(createProject(t, { ...app, 'vite.config.js': config(options) }).build(), message)
  })
}
