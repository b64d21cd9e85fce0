import assert from 'node:assert/strict'
import { test } from 'node:test'
import { createLogger, normalizePath, perEnvironmentPlugin, resolveConfig } from 'vivace'
import { createProject, installed } from '../support/index.mjs'

const resolve = (config, command = 'serve') =>
  resolveConfig({ configFile: false, logLevel: 'silent', ...config }, command)
const names = (plugins) => plugins.map(({ name }) => name)

test('base is relative or on another origin only in a client build', async () => {
  const cases = [
    ['', '/', './'],
    ['./', '/', './'],
    ['../up', '/', '/'],
    ['app', '/app/', '/app/'],
    ['/a b', '/a%20b/', '/a%20b/'],
    ['https://cdn.test/app', '/app/', 'https://cdn.test/app/'],
  ]
  for (const [base, ...expected] of cases) {
    assert.deepEqual([(await resolve({ base })).base, (await resolve({ base }, 'build')).base], expected)
  }
  assert.equal((await resolve({ base: './', build: { ssr: true } }, 'build')).base, '/')
})

test('folders start from the root, and the cache from the nearest package', async (t) => {
  const project = createProject(t, { 'site/index.html': '' })
  const config = await resolve({ root: project.path('site'), envDir: '..' })
  const expected = ['site/public', 'node_modules/.vite', '.'].map((folder) => normalizePath(project.path(folder)))
  assert.deepEqual([config.publicDir, config.cacheDir, config.envDir], expected)
  const bare = await resolve({ publicDir: false, envFile: false })
  assert.deepEqual([bare.publicDir, bare.envDir], ['', false])
})

test('environments inherit what is shared, but not what describes a browser', async () => {
  const { environments, ssr } = await resolve({
    input: 'main.js',
    define: { A: '1' },
    resolve: { conditions: ['mine'], dedupe: ['once'] },
    optimizeDeps: { include: ['dep'] },
    ssr: { noExternal: ['inlined'] },
    environments: { edge: { define: { B: '2' } } },
  })
  const { client, edge } = environments
  assert.deepEqual(Object.keys(environments), ['client', 'ssr', 'edge'])
  assert.deepEqual(
    [client.input, client.resolve.conditions, client.optimizeDeps.include],
    ['main.js', ['mine'], ['dep']],
  )
  assert.deepEqual(
    [edge.input, edge.define, edge.resolve.dedupe, edge.optimizeDeps.include],
    [undefined, { A: '1', B: '2' }, ['once'], []],
  )
  assert.deepEqual([edge.consumer, edge.resolve.conditions], ['server', ['module', 'node', 'development|production']])
  assert.deepEqual(
    [ssr.noExternal, environments.ssr.resolve.noExternal, edge.resolve.noExternal],
    [['inlined'], ['inlined'], []],
  )
})

test('a build has an ssr environment only if it asks for one', async () => {
  assert.deepEqual(Object.keys((await resolve({}, 'build')).environments), ['client'])
  assert.deepEqual(Object.keys((await resolve({ ssr: {} }, 'build')).environments), ['client', 'ssr'])
})

test('plugins are placed by enforce, picked by apply, and can differ by environment', async () => {
  const plugins = [
    { name: 'last', enforce: 'post' },
    [null, Promise.resolve([{ name: 'middle' }]), { name: 'building', apply: 'build' }],
    { name: 'first', enforce: 'pre', apply: (_, { mode }) => mode === 'development' },
    perEnvironmentPlugin('each', ({ name }) => name === 'ssr' && [{ name: 'for-ssr' }]),
  ]
  const config = await resolve({ plugins })
  const marks = ['first', 'vite:css', 'middle', 'building', 'vite:define', 'last', 'vite:import-analysis']
  assert.deepEqual(
    names(config.plugins).filter((name) => marks.includes(name)),
    marks.toSpliced(3, 1),
  )
  const hasOwn = Object.values(config.environments).map((options) => names(options.plugins).includes('for-ssr'))
  assert.deepEqual(hasOwn, [false, true])
})

test('config hooks run by order, see earlier changes, and leave the caller’s object alone', async () => {
  const inline = { configFile: false, build: { rollupOptions: { external: ['a'] } } }
  const plugins = [
    { name: 'second', config: (config) => ({ define: { SEEN: config.build.rolldownOptions.external.join() } }) },
    { name: 'first', config: { order: 'pre', handler: () => ({ build: { rolldownOptions: { external: ['b'] } } }) } },
    { name: 'edits', configEnvironment: (name, options) => void (options.build.outDir = `out/${name}`) },
  ]
  const { define, build, environments } = await resolve({ ...inline, plugins })
  assert.deepEqual([define.SEEN, build.outDir, environments.ssr.build.outDir], ['a,b', 'dist', 'out/ssr'])
  assert.equal(build.rollupOptions, build.rolldownOptions)
  assert.deepEqual(inline, { configFile: false, build: { rollupOptions: { external: ['a'] } } })
})

test('a plugin that is spliced in by configResolved reaches the environments', async () => {
  const plugins = [{ name: 'splices', configResolved: (config) => void config.plugins.unshift({ name: 'late' }) }]
  assert.equal((await resolve({ plugins })).environments.client.plugins[0].name, 'late')
})

test('a worker is bundled with its own plugins and not the app’s', async () => {
  const config = await resolve({ plugins: [{ name: 'app' }], worker: { plugins: () => [{ name: 'worker' }] } }, 'build')
  const worker = await config.worker.plugins(['job.js'])
  assert.deepEqual([worker.isWorker, worker.mainConfig, worker.bundleChain], [true, config, ['job.js']])
  assert.deepEqual(
    names(worker.environments.client.plugins).filter((name) => ['app', 'worker'].includes(name)),
    ['worker'],
  )
  assert.ok(names(config.environments.client.plugins).includes('app'))
})

test('a setting that cannot work is named in a warning', async () => {
  const warnings = []
  const customLogger = { ...createLogger('silent'), warnOnce: (text) => warnings.push(text) }
  await resolve({
    customLogger,
    devtools: true,
    envPrefix: 'A ',
    build: { outDir: '..', cssTarget: ['safari16.4', 'netscape4'] },
  })
  assert.deepEqual(
    [...new Set(warnings)].map((text) => /devtools|envPrefix|build\.outDir|netscape4/.exec(text)[0]),
    ['devtools', 'netscape4', 'envPrefix', 'build.outDir'],
  )
})

test('devtools adds the plugins of the installed package, and only the config can ask for it', async (t) => {
  const integration = `export const DevToolsIntegration = async (api) => [{ name: 'tools', enforce: 'pre', api }]`
  const exports = { './integration': './integration.js', './package.json': './package.json' }
  const files = installed('@vitejs/devtools', { type: 'module', exports }, { 'integration.js': integration })
  const { root } = createProject(t, files)
  const tools = async (config) => (await resolve({ root, ...config })).plugins.find(({ name }) => name === 'tools')

  const { api } = await tools({ devtools: { port: 1 }, server: { host: 'localhost' } })
  assert.deepEqual(api, { command: 'serve', root, devtools: { host: 'localhost', options: { port: 1 } } })
  assert.equal(await tools({ devtools: { enabled: false } }), undefined)

  const warnings = []
  const customLogger = { ...createLogger('silent'), warnOnce: (text) => warnings.push(text) }
  const plugins = [{ name: 'late', config: () => ({ devtools: true }) }]
  assert.equal(await tools({ customLogger, plugins }), undefined)
  assert.match(warnings.join(), /`devtools` has no effect.*`config` hook/)
})

test('a hook reads the bundler options of an environment that an earlier hook added, under either name', async () => {
  let seen
  const environments = { edge: { build: { rolldownOptions: { external: ['a'] } } } }
  const plugins = [
    { name: 'adds', config: () => ({ environments }) },
    { name: 'reads', config: (config) => void (seen = config.environments.edge.build.rollupOptions) },
  ]
  await resolve({ plugins }, 'build')
  assert.deepEqual(seen, { external: ['a'] })
})

test('top-level options reach the places that default to them', async () => {
  const lib = {}
  const config = await resolve({ input: 'a.js', build: { lib }, server: { preTransformRequests: true } })
  assert.deepEqual([config.build.lib.entry, config.environments.client.build.lib.entry, lib], ['a.js', 'a.js', {}])
  assert.equal(config.environments.ssr.dev.preTransformRequests, true)
})

test('the cache goes into node_modules even without a package.json', async (t) => {
  const project = createProject(t)
  project.remove('package.json')
  assert.equal((await resolve({ root: project.root })).cacheDir, normalizePath(project.path('node_modules/.vite')))
})
