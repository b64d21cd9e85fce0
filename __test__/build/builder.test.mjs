import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { gzipSync } from 'node:zlib'
import { build, createBuilder, esmExternalRequirePlugin } from 'vivace'
import { createProject, html, installed, seededRandom, until } from '../support/index.mjs'
import { buildInMemory, chunkNamed, library } from './in-memory.mjs'

const app = {
  'index.html': html(),
  'main.js': `import { kit } from 'kit'; import('./page.js').then(kit)`,
  'page.js': `import './page.css'; export { default } from './logo.svg?no-inline'`,
  'page.css': 'p { top: 0 }',
  'logo.svg': '<svg/>',
  'theme.css': 'p { left: 0 }',
  'server.js': 'console.log(import.meta.env.SSR)',
  ...installed('kit', { license: 'MIT' }, { 'index.js': 'exports.kit = console.log', 'LICENSE.md': 'Use freely.\n' }),
}

test('buildApp runs its hooks in order, and shares only the plugins that ask for it', async (t) => {
  const project = createProject(t, {
    ...app,
    'vite.config.js': `
      const counter = (name, more) => { let count = 0; return { name, buildStart: () => void globalThis.steps.push(name + ++count), ...more } }
      const step = (name, order) => ({ name, buildApp: { order, handler: async () => void globalThis.steps.push(name) } })
      export default () => ({
        plugins: [step('post', 'post'), step('normal'), counter('own'), counter('shared', { sharedDuringBuild: true })],
        builder: { async buildApp({ build, environments }) { await build(environments.edge); await build(environments.client) } },
        environments: { edge: { build: { outDir: 'edge', rolldownOptions: { input: 'server.js' } } } },
      })`,
  })
  const steps = (globalThis.steps = [])
  await (await createBuilder({ root: project.root, logLevel: 'silent' })).buildApp()
  assert.deepEqual(steps, ['normal', 'own1', 'shared1', 'own1', 'shared2', 'post'])
  assert.equal((await project.node(['edge/server.js'])).stdout, 'true\n')
})

test("a library's extensions follow the package's type", async (t) => {
  const project = createProject(t, { 'main.js': 'export const a = 1', 'package.json': { name: '@scope/thing' } })
  await build({ root: project.root, logLevel: 'silent', build: { lib: { entry: 'main.js', name: 'Thing' } } })
  assert.deepEqual(project.list(), ['thing.mjs', 'thing.umd.js'])
  await assert.rejects(buildInMemory(project, { build: { lib: { entry: 'main.js' } } }), /build\.lib\.name/)
  await assert.rejects(
    buildInMemory(project, { build: { lib: { entry: ['main.js', 'b.js'], formats: ['iife'] } } }),
    /Multiple entry/,
  )
})

test('esmExternalRequirePlugin turns require() into an import', async (t) => {
  const project = createProject(t, {
    'main.js': `export { default } from './old.cjs'`,
    'old.cjs': `module.exports = require('node:path').posix.sep + require('os').EOL.length`,
  })
  const plugins = [esmExternalRequirePlugin({ external: [/^node:/, 'os'] })]
  const { code } = (await buildInMemory(project, { plugins, build: library() }))['main.js']
  assert.match((await import(`data:text/javascript,${encodeURIComponent(code)}`)).default, /^\/[12]$/)
})

test('the manifests and the licence file describe the output', async (t) => {
  const options = {
    manifest: true,
    ssrManifest: true,
    license: { fileName: 'licenses.json' },
    rolldownOptions: { input: ['index.html', 'theme.css'] },
  }
  const files = await buildInMemory(createProject(t, app), { base: '/app/', build: options })
  const manifest = JSON.parse(files['.vite/manifest.json'].source)
  const page = chunkNamed(files, 'page')
  const [[sheet], [logo]] = [page.viteMetadata.importedCss, page.viteMetadata.importedAssets]
  assert.deepEqual(manifest['page.js'], {
    file: page.fileName,
    name: 'page',
    src: 'page.js',
    isDynamicEntry: true,
    css: [sheet],
    assets: [logo],
  })
  assert.deepEqual([manifest['index.html'].dynamicImports, manifest['logo.svg'].file], [['page.js'], logo])
  assert.deepEqual(
    [manifest['theme.css'].isEntry, files[manifest['theme.css'].file].source.trim(), chunkNamed(files, 'theme')],
    [true, 'p{left:0}', undefined],
  )
  assert.deepEqual(
    JSON.parse(files['.vite/ssr-manifest.json'].source)['page.js'],
    [page.fileName, sheet, logo].map((name) => `/app/${name}`),
  )
  assert.deepEqual(JSON.parse(files['licenses.json'].source), [
    { name: 'kit', version: '1.0.0', identifier: 'MIT', text: 'Use freely.' },
  ])
})

test('the manifest lists workers', async (t) => {
  const main = `new Worker(new URL('./task.js', import.meta.url))`
  const project = createProject(t, { 'index.html': html(), 'main.js': main, 'task.js': 'postMessage(1)' })
  const files = await buildInMemory(project, { build: { manifest: true } })
  const worker = Object.values(JSON.parse(files['.vite/manifest.json'].source)).find((entry) => entry.isWorkerEntry)
  assert.equal(worker.src, 'task.js')
  assert.match(files[worker.file].source, /postMessage/)
})

test('the report gives true sizes, warns of a large chunk and shows timings on request', async (t) => {
  const random = seededRandom(1)
  const words = Array.from({ length: 250_000 }, () => Math.floor(random() * 5000).toString(36))
  const project = createProject(t, { 'index.html': html(), 'main.js': `console.log('${words.join(' ')}')` })
  const { stdout, stderr } = await project.build(['--timings'])
  const [, file, size, gzip] = /(dist\/\S+\.js) +([\d.]+) kB │ gzip: +([\d.]+) kB/.exec(stdout)
  assert.ok(Math.abs(size * 1000 - project.read(file).length) < 10)
  assert.ok(Math.abs((gzip * 1000) / gzipSync(project.read(file)).length - 1) < 0.03)
  assert.match(stderr, /larger than 500 kB/)
  assert.match(stdout, /Phases.* scan\n.* write\n.*Cache 0 of \d+ modules/s)
  assert.match((await project.build(['--timings'])).stdout, /Cache (\d+) of \1 modules/)
})

test('a missing package is an error with its place, unless onwarn takes it', async (t) => {
  const project = createProject(t, { 'index.html': html(), 'main.js': `\nimport 'absent'` })
  await assert.rejects(
    buildInMemory(project),
    (error) => /Failed to resolve import "absent"/.test(error.message) && error.loc.line === 2,
  )
  const files = await buildInMemory(project, { build: { rolldownOptions: { onwarn() {} } } })
  assert.deepEqual(chunkNamed(files, 'index').imports, ['absent'])
})

for (const watch of [{}, { watcher: { usePolling: true, pollInterval: 20 } }]) {
  test(`watching follows saves by rename, added files and errors, with ${JSON.stringify(watch)}`, async (t) => {
    const project = createProject(t, {
      'main.js': `export { default } from './word.js'`,
      'word.js': `export default 'one'`,
      'extra.txt': '',
    })
    const [events, changes] = [[], []]
    const plugin = {
      name: 'watching',
      buildStart() {
        this.addWatchFile(project.path('extra.txt'))
      },
      watchChange: (id) => void changes.push(id.split('/').at(-1)),
    }
    const watcher = await build({
      root: project.root,
      logLevel: 'silent',
      plugins: [plugin],
      build: { ...library(), watch },
    })
    t.after(() => watcher.close())
    watcher.on('event', ({ code }) => events.push(code))
    const builds = (word) => until(() => events.at(-1) === 'END' && project.read('dist/main.js').includes(word))
    await builds('one')
    project.write('word.tmp', `export default 'two'`)
    fs.renameSync(project.path('word.tmp'), project.path('word.js'))
    await builds('two')
    project.write('word.js', `export { default } from './later.js'`)
    await until(() => events.includes('ERROR'))
    await builds('two')
    project.write('later.js', `export default 'three'`)
    await builds('three')
    project.write('extra.txt', 'changed')
    await until(() => changes.includes('extra.txt'))
    assert.deepEqual([changes[0], events.slice(0, 4)], ['word.js', ['START', 'BUNDLE_START', 'BUNDLE_END', 'END']])
    await watcher.close()
  })
}
