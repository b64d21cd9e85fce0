import assert from 'node:assert/strict'
import { EventEmitter, once } from 'node:events'
import { test } from 'node:test'
import { pathToFileURL } from 'node:url'
import { MessageChannel, Worker } from 'node:worker_threads'
import * as vite from 'vivace'
import { EvaluatedModules, ModuleRunner } from 'vivace/module-runner'
import { createProject, installed, until } from '../support/index.mjs'

async function serve(t, files, config = {}) {
  const project = createProject(t, files)
  const options = { middlewareMode: true, ws: false, watch: null }
  const server = await vite.createServer({
    root: project.root,
    logLevel: 'silent',
    appType: 'custom',
    server: options,
    ...config,
  })
  t.after(() => server.close())
  const runner = vite.createServerModuleRunner(server.environments.ssr, {
    hmr: { logger: false },
    sourcemapInterceptor: false,
  })
  const save = (file, text) => {
    project.write(file, text)
    server.watcher.emit('change', project.path(file))
  }
  return { project, server, runner, save }
}

test('cycles that are entered from both ends at once settle, and each module runs once', async (t) => {
  const { runner } = await serve(t, {
    'a.js': `import { b } from './b.js'; export const a = () => 'a' + b.name; export const mark = {}`,
    'b.js': `import { a } from './a.js'; await 0; export const b = () => a()`,
    'both.js': `export * from './a.js'; export * from './b.js'; export const lazy = (name) => import('./' + name)`,
  })
  const [a, b, both] = await Promise.all(['/a.js', '/b.js', '/both.js'].map((url) => runner.import(url)))
  assert.equal(b.b(), 'ab')
  assert.equal(both.mark, a.mark)
  assert.equal(await both.lazy('a.js'), a)
})

test('import.meta and packages behave as in Node', async (t) => {
  const { runner, project } = await serve(t, {
    'node_modules/old/package.json': { main: 'main.js' },
    'node_modules/old/main.js': `Object.assign(exports, { hidden: 1 })`,
    '100% a.js': `export default [import.meta.url, import.meta.dirname, import.meta.resolve('old'), import.meta.env.SSR]`,
    'named.js': `import { hidden } from 'old'; hidden`,
    'absent.js': `import 'absent'`,
  })
  const url = (file) => pathToFileURL(project.path(file)).href
  assert.deepEqual((await runner.import('/100% a.js')).default, [
    url('100% a.js'),
    project.root,
    url('node_modules/old/main.js'),
    true,
  ])
  await assert.rejects(runner.import('/named.js'), { name: 'SyntaxError', message: /Named export 'hidden' not found/ })
  await assert.rejects(runner.import('/absent.js'), { code: 'ERR_MODULE_NOT_FOUND' })
  await runner.close()
  await assert.rejects(runner.import('/named.js'), /closed/)
})

test('an update is accepted, and one that is not runs the entry again', async (t) => {
  const log = (globalThis.hotLog = [])
  const { runner, save } = await serve(t, {
    'word.js': `export default 'one'; import.meta.hot.dispose(() => hotLog.push('disposed'))`,
    'fixed.js': '',
    'entry.js': `import './fixed.js'; import word from './word.js'; hotLog.push('ran ' + word)
      import.meta.hot.accept('./word.js', (next) => hotLog.push('took ' + next.default))`,
  })
  await runner.import('/entry.js')
  save('word.js', `export default 'two'`)
  await until(() => log.length === 3)
  save('fixed.js', ';')
  await until(() => log.length === 4)
  assert.deepEqual(log, ['ran one', 'disposed', 'took two', 'ran two'])
})

test('every runner sees a change, whichever fetches it first', async (t) => {
  const { server, project } = await serve(t, { 'word.js': `export default 'one'` })
  const { hot, moduleGraph } = server.environments.ssr
  const invoke = async (payload) => structuredClone(await hot.handleInvoke(payload))
  const remote = new ModuleRunner({ transport: { invoke }, hmr: false, sourcemapInterceptor: false })
  const words = async () => [
    (await server.ssrLoadModule('/word.js')).default,
    (await remote.import('/word.js')).default,
  ]
  assert.deepEqual(await words(), ['one', 'one'])
  project.write('word.js', `export default 'two'`)
  moduleGraph.invalidateAll()
  assert.deepEqual(await words(), ['two', 'two'])
  assert.equal((await moduleGraph.getModuleByUrl('/word.js')).ssrModule.default, 'two')
})

test('stacks point at the source by each method, and are never mapped twice', async (t) => {
  const source = `interface A {\n  a: 1\n}\n\nexport const make = (_?: A) =>\n  new Error('here').stack`
  const { server } = await serve(t, { 'my file.ts': source })
  const place = /my(?: |%20)file\.ts:6:3\b/
  const viaLoadModule = async () => {
    server.environments.ssr.moduleGraph.invalidateAll()
    return server.ssrRewriteStacktrace((await server.ssrLoadModule('/my file.ts')).make())
  }
  assert.match(await viaLoadModule(), place)
  for (const sourcemapInterceptor of ['prepareStackTrace', 'node']) {
    const runner = vite.createServerModuleRunner(server.environments.ssr, { hmr: false, sourcemapInterceptor })
    assert.match((await runner.import('/my file.ts')).make(), place, sourcemapInterceptor)
    assert.match(await viaLoadModule(), place, sourcemapInterceptor)
    await runner.close()
  }
})

test('a cache of modules may supply source maps of its own making', async (t) => {
  const { server } = await serve(t, { 'a.js': `export default new Error('here').stack` })
  const evaluatedModules = new EvaluatedModules()
  const map = { version: 3, sources: ['other.ts'], mappings: 'AAIA' + ';AAAA'.repeat(20) }
  evaluatedModules.getModuleSourceMapById = (id) => (id.endsWith('/a.js') ? { map, url: '/far/a.js' } : null)
  const options = { hmr: false, evaluatedModules, sourcemapInterceptor: 'prepareStackTrace' }
  const runner = vite.createServerModuleRunner(server.environments.ssr, options)
  t.after(() => runner.close())
  assert.match((await runner.import('/a.js')).default, /\/far\/other\.ts:5:1/)
})

test('a runner in another thread loads modules and takes updates over messages', async (t) => {
  const { port1, port2 } = new MessageChannel()
  const events = new EventEmitter()
  const client = { send: (payload) => port1.postMessage(payload) }
  port1.on('message', ({ event, data }) => events.emit(event, data, client))
  const transport = { ...client, on: events.on.bind(events), off: events.off.bind(events), close: () => port1.close() }
  const createEnvironment = (name, config) => new vite.DevEnvironment(name, config, { hot: true, transport })
  const say = (word) =>
    `import { parentPort } from 'node:worker_threads'; parentPort.postMessage('${word}'); import.meta.hot.accept()`
  const files = {
    'say.js': say('one'),
    'thread.js': `import { workerData as port } from 'node:worker_threads'; import { ModuleRunner } from 'vite/module-runner'
      const transport = { connect: ({ onMessage }) => void port.on('message', onMessage), send: (data) => port.postMessage(data) }
      await new ModuleRunner({ transport, hmr: { logger: false } }).import('/say.js')`,
  }
  const { project, save } = await serve(t, files, { environments: { far: { dev: { createEnvironment } } } })
  const thread = new Worker(project.path('thread.js'), { workerData: port2, transferList: [port2] })
  t.after(() => thread.terminate())
  assert.deepEqual(await once(thread, 'message'), ['one'])
  save('say.js', say('two'))
  assert.deepEqual(await once(thread, 'message'), ['two'])
})

test('a fetchable environment answers requests, and checks both ends', async (t) => {
  const handleRequest = ({ url }) => (url.endsWith('/good') ? new Response('fine') : 'no response')
  const createEnvironment = (name, config) =>
    vite.createFetchableDevEnvironment(name, config, { hot: false, handleRequest })
  const { server } = await serve(t, {}, { environments: { edge: { dev: { createEnvironment } } } })
  const { edge, ssr } = server.environments
  assert.deepEqual([edge, ssr].map(vite.isFetchableDevEnvironment), [true, false])
  assert.equal(await (await edge.dispatchFetch(new Request('http://localhost/good'))).text(), 'fine')
  await assert.rejects(edge.dispatchFetch(new Request('http://localhost/bad')), /Response/)
  await assert.rejects(edge.dispatchFetch('/good'), /Request/)
})

test('runnerImport gives a module and the files that it needed', async (t) => {
  const project = createProject(t, {
    'a.ts': `import 'node:fs'; export { b } from './b'`,
    'b.ts': 'export const b: number = 2',
  })
  const { module, dependencies } = await vite.runnerImport(project.path('a.ts'))
  assert.equal(module.b, 2)
  assert.deepEqual(dependencies, [vite.normalizePath(project.path('b.ts'))])
})

test('a place on the first line of a module keeps its column', async (t) => {
  const { server } = await serve(t, { 'a.ts': `type A = 1\n\nthrow new Error('here')` })
  await assert.rejects(server.ssrLoadModule('/a.ts', { fixStacktrace: true }), { stack: /a\.ts:3:7\b/ })
})

test('a module is resolved once, and a missing one is reported with its importer', async (t) => {
  const asked = []
  const plugins = [{ name: 'counts', enforce: 'pre', resolveId: (id) => void asked.push(id) }]
  const { server } = await serve(t, { 'a.js': `import './none.js'` }, { plugins })
  await assert.rejects(server.ssrLoadModule('/a.js'), /none\.js\) in .*a\.js\. Does the file exist/)
  assert.equal(asked.filter((id) => id === '/a.js').length, 1)
})

test('import() of a broken package fails where it is called', async (t) => {
  const { runner } = await serve(t, {
    ...installed('broken', { exports: './none.js' }),
    'a.js': `export default await import('broken').catch((error) => error.message)`,
  })
  assert.match((await runner.import('/a.js')).default, /"broken"/)
})

test('handleInvoke gives out only what server.fs allows, and what that imports', async (t) => {
  const createEnvironment = (name, config) => new vite.DevEnvironment(name, config, { hot: false })
  const { server } = await serve(
    t,
    { 'open/a.js': `import '../used.js'`, 'used.js': '', 'private.js': '' },
    {
      environments: { edge: { dev: { createEnvironment } } },
      server: { middlewareMode: true, ws: false, watch: null, fs: { allow: ['open'] } },
    },
  )
  const codes = []
  for (const url of ['/open/a.js', '/used.js', '/private.js']) {
    const { error } = await server.environments.edge.hot.handleInvoke({ data: { name: 'fetchModule', data: [url] } })
    codes.push(error?.code)
  }
  assert.deepEqual(codes, [undefined, undefined, 'ERR_DENIED_ID'])
})
