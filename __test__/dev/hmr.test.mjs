import assert from 'node:assert/strict'
import { test } from 'node:test'
import WebSocket from 'ws'
import { until } from '../support/index.mjs'
import { loggingPage, serve } from './serve.mjs'

for (const packs of ['never', 'always']) {
  test(`updates stop at their boundary, clean up and prune (packs: ${packs})`, async (t) => {
    const { open, project } = await serve(
      t,
      {
        'index.html': loggingPage(),
        'main.js': `import './stable.js'; import './view.js'; import.meta.hot.accept('./view.js', (view) => log.push(view.text))`,
        'stable.js': `log.push('stable')`,
        'view.js': `import './stable.js'; import './extra.js'; export { text } from './sub #1/100% 文.js'`,
        'sub #1/100% 文.js': `export const text = 'one'`,
        'extra.js': `import './extra.css'; import.meta.hot.prune(() => log.push('pruned'))`,
        'extra.css': 'p { top: 1px }',
      },
      { base: '/app/', server: { packs } },
    )
    const page = await open()
    const top = () => page.evaluate(`getComputedStyle(document.querySelector('p')).top`)
    await page.waitForLog('stable')
    project.edit('sub #1/100% 文.js', 'one', 'two')
    await page.waitForLog('stable', 'two')
    project.edit('extra.css', '1px', '2px')
    await until(async () => (await top()) === '2px')
    project.edit('view.js', `import './extra.js';`, '')
    await page.waitForLog('stable', 'two', 'two', 'pruned')

    project.write('fresh.js', `log.push('fresh')`)
    project.edit('view.js', `import './stable.js'`, `import './fresh.js'`)
    await page.waitForLog('stable', 'two', 'two', 'pruned', 'fresh', 'two')
    project.edit('stable.js', 'stable', 'reloaded')
    await page.waitForLog('reloaded', 'fresh')
  })
}

test('a save during a slow transform is not lost', async (t) => {
  let release
  const slow = {
    name: 'slow',
    transform: (code) => (code.includes('first') ? new Promise((resolve) => (release = resolve)) : null),
  }
  const { project, server, get } = await serve(t, { 'a.js': `'first'` }, { plugins: [slow] })
  const overtaken = get('/a.js')
  await until(() => release)
  const node = server.environments.client.moduleGraph.getModuleById(project.path('a.js').replaceAll('\\', '/'))
  project.write('a.js', `'second'`)
  await until(() => node.lastInvalidationTimestamp)
  release()
  await overtaken
  assert.match((await get('/a.js')).body, /second/)
})

test('an update passes through a chain of 10,000 imports', async (t) => {
  const load = (id) =>
    id.startsWith('/chain/') ? (id === '/chain/10000' ? '' : `import '/chain/${Number(id.slice(7)) + 1}'`) : null
  const chain = { name: 'chain', resolveId: (id) => (id.startsWith('/chain/') ? id : null), load }
  const { server, get } = await serve(
    t,
    { 'main.js': `import '/chain/0'; import.meta.hot.accept()` },
    { plugins: [chain] },
  )
  const { client } = server.environments
  await get('/main.js')
  await client.waitForRequestsIdle()
  const sent = []
  client.hot.send = (payload) => sent.push(payload)
  await client.reloadModule(client.moduleGraph.getModuleById('/chain/10000'))
  assert.deepEqual(
    sent.map(({ updates }) => updates.map(({ path }) => path)),
    [['/main.js']],
  )
  assert.match((await get('/main.js')).body, /"\/chain\/0\?t=\d{13}"/)
})

test('a hook that filters on compiled code still sees it between fused built-ins', async (t) => {
  const seen = []
  const spy = (name, enforce, code) => ({
    name,
    enforce,
    transform: { filter: { code }, handler: () => void seen.push(name) },
  })
  const plugins = [
    spy('source', 'pre', 'enum Kind'),
    spy('compiled', undefined, 'Kind["A"]'),
    spy('too late', undefined, 'enum Kind'),
  ]
  const { get } = await serve(t, { 'a.ts': 'export enum Kind { A }' }, { plugins })
  assert.match((await get('/a.ts')).body, /Kind\["A"\]/)
  assert.deepEqual(seen, ['source', 'compiled'])
})

test('a restart keeps the object and the port, and plugins hold the new run', async (t) => {
  const held = []
  const { server, port, get } = await serve(
    t,
    { 'a.js': 'run()' },
    { plugins: [{ name: 'hold', configureServer: (each) => void held.push(each) }] },
  )
  const { environments } = server
  await Promise.all([server.restart(), server.restart()])
  assert.equal(held.length, 2)
  assert.notEqual(server.environments, environments)
  assert.equal(held[1].environments, server.environments)
  assert.deepEqual(
    [server.httpServer.address().port, (await get('/a.js', { connection: 'close' })).status],
    [port, 200],
  )
})

test('a module accepts itself only if it accepts every export, the default too', async (t) => {
  const accepting = (names) => `export const a = 1; export default 2; import.meta.hot.acceptExports(${names})`
  const { server, get } = await serve(t, { 'some.js': accepting(`'a'`), 'all.js': accepting(`['a', 'default']`) })
  const { urlToModuleMap } = server.environments.client.moduleGraph
  for (const [url, expected] of [
    ['/some.js', false],
    ['/all.js', true],
  ]) {
    await get(url)
    assert.equal(urlToModuleMap.get(url).isSelfAccepting, expected, url)
  }
})

test('an update that falls before the socket connects is sent then, unless the page has it', async (t) => {
  const code = 'import.meta.hot.accept()'
  const { server, port, get } = await serve(t, { 'old.js': code, 'fetched.js': code })
  const { client } = server.environments
  for (const url of ['/old.js', '/fetched.js']) {
    await get(url)
    await client.reloadModule(client.moduleGraph.urlToModuleMap.get(url))
  }
  await get('/fetched.js')
  const received = []
  new WebSocket(`ws://127.0.0.1:${port}/`, 'vite-hmr').on('message', (text) => received.push(JSON.parse(text)))
  await until(() => received.length === 2)
  assert.deepEqual(
    received[1].updates.map(({ path }) => path),
    ['/old.js'],
  )
})

test('an updated module has one instance, and a deleted one runs afresh when it is back', async (t) => {
  const leaf = (word) => `log.push('${word}' + (import.meta.hot.data.ran ?? '')); import.meta.hot.data.ran = '!'
    import.meta.hot.accept(); import.meta.hot.prune(() => log.push('pruned'))`
  const main = (word, head = `import './leaf.js';`) => `${head} log.push('${word}'); import.meta.hot.accept()`
  const { open, project, server } = await serve(t, {
    'index.html': loggingPage(),
    'main.js': main('A'),
    'leaf.js': leaf('a'),
  })
  const page = await open()
  const log = ['a', 'A']
  const gives = (files, ...more) => (project.write(files), log.push(...more), page.waitForLog(...log))
  await gives({})
  await gives({ 'leaf.js': leaf('b') }, 'b!')
  await gives({ 'main.js': main('B') }, 'B')
  await gives({ 'main.js': main('C', '') }, 'C', 'pruned')
  project.remove('leaf.js')
  await until(() => page.errors.some((error) => error.includes('Failed to reload')))
  await gives({ 'leaf.js': leaf('c') }, 'c')
  await gives({ 'main.js': main('D') }, 'D')
  assert.equal(server.environments.client.moduleGraph.urlToModuleMap.get('/leaf.js').importers.size, 1)
})
