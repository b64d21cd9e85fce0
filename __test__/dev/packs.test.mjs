import assert from 'node:assert/strict'
import { test } from 'node:test'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping'
import { generateGraph } from '../linker/graph.mjs'
import { observe } from '../linker/observe.mjs'
import { until } from '../support/index.mjs'
import { loggingPage, serve } from './serve.mjs'

const ALWAYS = { server: { packs: 'always' } }
const SEEDS = Number(process.env.PACK_SEEDS ?? 30)
const packsOf = (page) => page.requests.filter((url) => url.startsWith('/@vite/packs/'))
const overlayOf = (page) =>
  page.evaluate(() => document.querySelector('vite-error-overlay')?.shadowRoot.textContent ?? '')

/** Each graph is served twice: through packs, and untouched from the public folder. */
async function compareWithNative(t, graphs) {
  const files = { 'index.html': '<link rel="icon" href="data:,">' }
  graphs.forEach((graph, index) => {
    for (const [name, code] of Object.entries(graph.files))
      files[`packed/${index}/${name}`] = files[`public/native/${index}/${name}`] = code
  })
  const page = await (await serve(t, files, ALWAYS)).open()
  for (const [index, { entries, name = `seed ${index}` }] of graphs.entries()) {
    const run = (folder) =>
      page.evaluate(
        `(${observe})(${JSON.stringify(entries)}, (entry) => import('/${folder}/${index}/' + entry).catch((error) => log(error.name)))`,
      )
    const expected = await run('native')
    assert.ok(expected.length > entries.length, `${name} logs nothing`)
    assert.deepEqual(await run('packed'), expected, name)
  }
  const fetched = page.requests.filter((url) => url.startsWith('/packed/'))
  assert.ok(fetched.length < page.requests.filter((url) => url.startsWith('/native/')).length, 'nothing was packed')
}

test('generated graphs log what they log as native modules', (t) =>
  compareWithNative(
    t,
    Array.from({ length: SEEDS }, (_, seed) => generateGraph(seed, { commonjs: false })),
  ))

test('syntax that means something else in a function keeps its meaning', (t) => {
  const cases = {
    'default exports': {
      'main.js': `import a from './a.js'; import b from './b.js'; import c from './c.js'; import d from './d.js'; log(a.name, b.name, c.name, d)`,
      'a.js': `import self from './a.js'; log(typeof self)\nexport default async function* () {}`,
      'b.js': `export /* default */ default (() => {})\nlog('after')`,
      'c.js': `export default class {}\n[1].forEach((one) => log(one))`,
      'd.js': `export default (1, await 2) // end`,
    },
    'calls and shorthands': {
      'main.js': `#!/usr/bin/env node\nimport { self, "a b" as tag } from './a.js'\nlet one = 1\nself()\ntag\`\`\nself?.()\nif (!one) self()\nlog({ self }, one, typeof this)\n//# sourceURL=other.js`,
      'a.js': `export function self() { log(typeof this) }\nexport { self as "a b" }`,
    },
    'live bindings through a facade': {
      'main.js': `const url = new URL('./b.js', import.meta.url).href; const all = await import(/* @vite-ignore */ url)
        log(all.count); all.bump(); log(all.count); all.walk(); log(all.count, Object.keys(all), String(all[Symbol.toStringTag]))`,
      'b.js': `export * from './a.js'`,
      'a.js': `export let count = 0; export const bump = () => ({ count } = { count: count + 1 }); export function walk() { for (count of [7]); }`,
    },
    'names that two stars give': {
      'main.js': `import * as all from './both.js'; log(Object.keys(all).join())`,
      'both.js': `export * from './a.js'; export * from './b.js'`,
      'a.js': `export const clash = 1, own = 1`,
      'b.js': `export const clash = 2; export { own } from './a.js'`,
    },
    'for await and a rejection': {
      'main.js': `import './a.js'; import './b.js'; log('never')`,
      'a.js': `for await (const one of [1]) log(one)\ntry { await Promise.reject(2) } catch (two) { log(two) }\nawait Promise.reject(new RangeError())`,
      'b.js': `await 0`,
    },
    'a hoisted function reads an import that has not run': {
      'main.js': `import './back.js'; import { later } from './later.js'; export function early() { return later() }`,
      'back.js': `import { early } from './main.js'; log(early())`,
      'later.js': `import { last } from './last.js'; export function later() { return last() }`,
      'last.js': `export function last() { return 'last' }\nlog('ran')`,
    },
    'a failure is remembered': {
      'main.js': `for (const _ of [1, 2]) await import('./b.js').catch((error) => log(error.name))`,
      'b.js': `import './a.js'; log('never')`,
      'a.js': `log('ran'); throw new RangeError()`,
    },
    'a missing export': {
      'main.js': `import { absent } from './a.js'; log(absent)`,
      'a.js': `log('never'); export {}`,
    },
    'a native module keeps its turn': {
      'main.js': `import './a.js'; import { two } from './uses-eval.js'; import './b.js'; log(two)`,
      'a.js': `log('a'); export let one = 1; export const bump = () => one++`,
      'uses-eval.js': `import { one, bump } from './a.js'; bump(); export const two = eval('one'); log('native')`,
      'b.js': `log('b')`,
    },
  }
  return compareWithNative(
    t,
    Object.entries(cases).map(([name, files]) => ({ name, files, entries: ['main.js'] })),
  )
})

test('a module has one instance from a pack, a script tag, import() and in a worker', async (t) => {
  const { open } = await serve(
    t,
    {
      'index.html':
        loggingPage('/main.js', '/state.js') +
        `<script>addEventListener('DOMContentLoaded', () => log.push('ready'))</script>`,
      'state.js': `globalThis.log?.push('state'); export const token = {}`,
      'main.js': `import { token } from './state.js'; self.token = token; log.push(new URL(import.meta.url).pathname)`,
      'worker.js': `import { token } from './state.js'; postMessage((await import('./state.js')).token === token)`,
    },
    ALWAYS,
  )
  const page = await open()
  await page.waitForLog('state', '/main.js', 'ready')
  assert.equal(await page.evaluate(`import('/state.js').then((state) => state.token === token)`), true)
  const fromWorker = `new Promise((resolve) => (new Worker('/worker.js', { type: 'module' }).onmessage = (event) => resolve(event.data)))`
  assert.equal(await page.evaluate(fromWorker), true)
})

const wide = (count) => ({
  'index.html': loggingPage(),
  'main.js':
    Array.from({ length: count }, (_, index) => `import './m/${index}.ts'`).join('\n') +
    `\nlog.push('main'); self.lazy = () => import('./lazy.js')`,
  'lazy.js': `import './m/1.ts'; log.push('lazy')`,
  ...Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`m/${index}.ts`, `export const n: number = ${index}`]),
  ),
  'm/0.ts': `type Word = string\n\nconst word: Word = 'one'\nlog.push(word)\nimport.meta.hot.accept()`,
})

test('a large app is packed by default, and an edit or a reload fetches little', async (t) => {
  const { open, project, server } = await serve(t, wide(320))
  const page = await open()
  await page.waitForLog('one', 'main')
  assert.ok(page.requests.length < 12, page.requests.join())
  assert.equal(server.environments.client.moduleGraph.urlToModuleMap.get('/lazy.js').transformResult, null)
  const [firstPacks, before] = [packsOf(page), page.requests.length]

  project.edit('m/0.ts', 'one', 'two')
  await page.waitForLog('one', 'main', 'two')
  assert.equal(page.requests.length, before + 1)
  await page.evaluate('lazy()')
  await page.waitForLog('one', 'main', 'two', 'lazy')

  page.requests.length = 0
  await page.reload()
  await page.waitForLog('two', 'main')
  assert.ok(firstPacks.filter((url) => page.requests.includes(url)).length >= 2, 'the first pack was made anew')
})

test('an edit takes one request also if the file has other parts, as a single-file component does', async (t) => {
  const files = wide(3)
  files['m/0.ts'] = `import './0.ts?part'\n${files['m/0.ts']}`
  // Like a framework's plugin, it knows that the part has not changed.
  const parts = {
    name: 'parts',
    load: (id) => (id.endsWith('?part') ? `export const part = true` : undefined),
    hotUpdate: ({ modules }) => modules.filter(({ id }) => !id.endsWith('?part')),
  }
  const { open, project } = await serve(t, files, { ...ALWAYS, plugins: [parts] })
  const page = await open()
  await page.waitForLog('one', 'main')
  const before = page.requests.length
  project.edit('m/0.ts', 'one', 'two')
  await page.waitForLog('one', 'main', 'two')
  assert.equal(page.requests.length, before + 1, page.requests.slice(before).join())
})

test('the server lets go of the versions that edits replace', async (t) => {
  const { get, project, server } = await serve(t, wide(3), { server: { packs: 'always', watch: null } })
  const asModule = { 'sec-fetch-mode': 'cors', 'sec-fetch-dest': 'script' }
  const { client } = server.environments
  await get('/main.js', asModule)
  const node = client.moduleGraph.urlToModuleMap.get('/m/0.ts')
  const versions = []
  while (versions.length < 100) {
    project.edit('m/0.ts', 'one', `one ${versions.length}`)
    await client.reloadModule(node)
    assert.match((await get(`/m/0.ts?t=${node.lastHMRTimestamp}&pack-update`, asModule)).body, /define\(/)
    await get('/main.js', asModule)
    versions.push(new WeakRef(node.transformResult))
  }
  await nextTurn()
  setFlagsFromString('--expose-gc')
  runInNewContext('gc')()
  // A page may still ask for the last few.
  const kept = versions.filter((version) => version.deref()).length
  assert.ok(kept > 0 && kept < 15, `${kept} versions are kept`)
})

test('a small app gets plain modules', async (t) => {
  const page = await (await serve(t, wide(5))).open()
  await page.waitForLog('one', 'main')
  assert.deepEqual(packsOf(page), [])
})

test('an app whose size lies behind a lazy route is packed from its first request', async (t) => {
  const files = wide(320)
  const lazily = {
    ...files,
    'route.js': files['main.js'],
    'main.js': `export default self.open = () => import('./route.js')`,
  }
  const page = await (await serve(t, lazily)).open()
  assert.notDeepEqual(packsOf(page), [])
  await page.evaluate('open()')
  await page.waitForLog('one', 'main')
  assert.ok(page.requests.length < 15, page.requests.join())
})

test('a graph of virtual modules counts at the start, and never later', async (t) => {
  const imports = Array.from({ length: 320 }, (_, index) => `import 'virtual:${index}'`).join('\n')
  const virtual = {
    name: 'virtual',
    resolveId: { filter: { id: /^virtual:/ }, handler: (id) => `\0${id}` },
    load: (id) => (id[0] === '\0' ? 'export {}' : null),
  }
  async function packsWith(main) {
    const files = { 'index.html': loggingPage(), 'main.js': main, 'route.js': `${imports}\nlog.push('route')` }
    const page = await (await serve(t, files, { plugins: [virtual] })).open()
    await page.waitForLog('route')
    return packsOf(page)
  }
  assert.notDeepEqual(await packsWith(`import './route.js'`), [])
  assert.deepEqual(await packsWith(`import('./route.js')`), [])
})

test('importing a module that the page has costs no request, by any spelling and while it runs', async (t) => {
  const importsItself = (name) => `import * as own from './${name}'; import { load } from './load.js'
    load(import.meta.url).then((found) => log.push(found === own && found.value))`
  const files = {
    'index.html': loggingPage(),
    'main.js': `import './é a.js'; import './slow.js'`,
    'load.js': `export const load = (url) => import(/* @vite-ignore */ url)`,
    'é a.js': `${importsItself('é a.js')}\nexport const value = 'a'`,
    'slow.js': `${importsItself('slow.js')}\nexport const value = await new Promise((done) => setTimeout(done, 0, 'slow'))`,
  }
  const page = await (await serve(t, files, ALWAYS)).open()
  await page.waitForLog('a', 'slow')
  assert.deepEqual(
    page.requests.filter((url) => !url.startsWith('/@')),
    ['/', '/main.js'],
  )
})

test("a pack's map is sent on request, and leads to each file's own line", async (t) => {
  const { open, get } = await serve(t, wide(3), ALWAYS)
  const texts = await Promise.all(packsOf(await open()).map(async (url) => ({ url, ...(await get(url)) })))
  const { url, body } = texts.find((pack) => pack.body.includes('log.push(word)'))
  assert.doesNotMatch(body, /base64/)
  assert.throws(() => new Function(body), SyntaxError)
  const map = new TraceMap((await get(`${url}.map`)).body)
  const trace = (text) => {
    const lines = body.slice(0, body.indexOf(text)).split('\n')
    const { source, line } = originalPositionFor(map, { line: lines.length, column: lines.at(-1).length })
    return `${source}:${line}`
  }
  assert.deepEqual([trace('log.push(word)'), trace("log.push('main')")], ['/m/0.ts:4', '/main.js:4'])
})

test('a syntax error in a packed module names that file, and a save mends the page', async (t) => {
  const { open, project } = await serve(t, { ...wide(3), 'm/2.ts': 'export const n = = 2' }, ALWAYS)
  const page = await open()
  await until(async () => /m\/2\.ts:1/.test(await overlayOf(page)))
  project.edit('m/2.ts', '= =', '=')
  await page.waitForLog('one', 'main')
})
