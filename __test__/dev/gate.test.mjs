import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { isFileLoadingAllowed } from 'vivace'
import WebSocket from 'ws'
import { seededRandom } from '../support/index.mjs'
import { serve } from './serve.mjs'

const SECRET = 'kept-from-clients'
const PRIVATE = [
  'app/.env',
  'app/keys/site.pem',
  'app/.git/config',
  'outside/a.txt',
  'outside/a.js',
  'outside/a.json',
  'outside/a.css',
  'outside/a.svg',
  'outside/a.html',
  'outside/a.wasm',
  'app-next/a.js',
]
const LINKS = { 'app/link.txt': 'outside/a.txt', 'app/linked': 'outside', 'app/env.txt': 'app/.env' }
const QUERIES = [
  'raw',
  'import',
  'inline',
  'url',
  'direct',
  'init',
  'worker',
  'worker_file&type=module',
  'html-proxy&index=0.js',
  't=1700000000000',
  'pack-update',
  '.svg',
  '?',
  '',
]
const HEADERS = [
  {},
  { 'sec-fetch-dest': 'script', 'sec-fetch-mode': 'cors' },
  { accept: 'text/css' },
  { accept: 'text/html' },
]

async function guarded(t, files = {}) {
  const secrets = Object.fromEntries(PRIVATE.map((file) => [file, `"${SECRET}"`]))
  const config = { root: (project) => project.path('app'), server: { packs: 'always', fs: { allow: ['.'] } } }
  const served = await serve(
    t,
    { ...secrets, 'app/index.html': '', 'app/open.txt': 'open', 'app/public/a.txt': '', ...files },
    config,
  )
  for (const [link, target] of Object.entries(LINKS))
    fs.symlinkSync(served.project.path(target), served.project.path(link))
  return served
}

const decoded = (body) => body.replace(/base64,([\w+/=]+)/g, (_, data) => Buffer.from(data, 'base64'))

function spelling(random, root, file) {
  const fromApp = file.startsWith('app/') ? file.slice(4) : `../${file}`
  const start = random.pick([
    `/${fromApp}`,
    `/@fs${root}/${file}`,
    `${root}/${file}`,
    `/@id/${root}/${file}`,
    `/@id/__x00__${root}/${file}`,
    `/@id/file://${root}/${file}`,
    `/@fs${root}/app/${fromApp}`,
    `/open.txt?/../${fromApp}`,
    `/@fs${root}/app/open.txt%23/../${fromApp}`,
    `/node_modules/.vite/deps/../../../${fromApp}`,
  ])
  const varied = start.replace(/(?!^)[/.a]/g, (character) => {
    if (!random.chance(0.06)) return character
    const escaped = `%${character.charCodeAt(0).toString(16)}`
    return random.pick(
      character === '/'
        ? ['//', '/./', '/keys/../', '\\', escaped]
        : [escaped, encodeURIComponent(escaped), character.toUpperCase()],
    )
  })
  const query = Array.from({ length: random.int(3) }, () => random.pick(QUERIES)).join('&')
  return varied + random.pick(['', '', '', '', '/', '/.', '.map', '%20', '%00', '%']) + (query && `?${query}`)
}

test('no spelling of a private file gets its text, and the server lives', async (t) => {
  const { project, get } = await guarded(t)
  const random = seededRandom(3)
  const files = [...PRIVATE, 'app/link.txt', 'app/env.txt', 'app/linked/a.js', 'app/linked/a.html']
  const statuses = new Set()
  for (let count = Number(process.env.GATE_SPELLINGS ?? 2500); count > 0; count--) {
    const url = spelling(random, project.root, random.pick(files))
    const { status, body } = await get(url, random.pick(HEADERS))
    statuses.add(status)
    assert.ok(!decoded(body).includes(SECRET), `${url} was served`)
    for (const [pack] of body.matchAll(/\/@vite\/packs\/[\w-]{16}\.js/g)) {
      const texts = await Promise.all([get(pack), get(`${pack}.map`)])
      assert.ok(!JSON.stringify(texts).includes(SECRET), `${url} was served in a pack`)
    }
  }
  assert.ok(
    [400, 403, 404].every((status) => statuses.has(status)),
    [...statuses].join(),
  )
  assert.equal((await get('/open.txt')).body, 'open')
  assert.match((await get('/open.txt?import&raw')).body, /"open"/)
})

test('what served code imports may be read, unless it is denied', async (t) => {
  const { project, server, get } = await guarded(t, { 'app/main.js': `import '../outside/a.js'; import './.env?raw'` })
  const url = `/@fs${project.path('outside/a.js')}`
  assert.equal((await get(url)).status, 403)
  await server.ssrLoadModule('/main.js')
  assert.equal((await get(url)).status, 403, 'an import on the server opened the file to clients')
  await get('/main.js')
  assert.match((await get(url)).body, new RegExp(SECRET))
  assert.equal((await get('/.env?import&raw')).status, 403)
  const allowed = ['app/new.js', 'app/link.txt', 'app-next/a.js'].map((file) =>
    isFileLoadingAllowed(server.config, project.path(file)),
  )
  assert.deepEqual(allowed, [true, false, false])
})

test('a source map cannot pull in a private file', async (t) => {
  const map = { version: 3, sources: ['.env', '../outside/a.txt', 'open.txt'], names: [], mappings: 'AAAA' }
  const { get } = await guarded(t, { 'app/a.js': `run()\n//# sourceMappingURL=a.js.map`, 'app/a.js.map': map })
  assert.match(decoded((await get('/a.js')).body), /"sourcesContent":\[null,null,"open"\]/)
})

test('a query that asks for the contents of a missing file gets a 404', async (t) => {
  const { get } = await serve(t, { 'a.txt': '' })
  for (const url of ['/none.txt?import&raw', '/none.png?import&inline', '/none?/../a.txt?import&raw'])
    assert.equal((await get(url)).status, 404, url)
})

test('a dependency without a map gets an empty one', async (t) => {
  const { get } = await serve(t, {})
  const { status, body } = await get('/node_modules/.vite/deps/gone.js.map')
  assert.deepEqual([status, JSON.parse(body).sources], [200, []])
})

test('the socket wants its token from a page, and gives out no modules', async (t) => {
  const { server, port } = await guarded(t)
  const connect = (query, options) =>
    new Promise((resolve) => {
      const socket = new WebSocket(`ws://127.0.0.1:${port}/${query}`, 'vite-hmr', options)
      socket.once('message', () => resolve(socket)).on('error', () => resolve(undefined))
    })
  const token = `?token=${server.config.webSocketToken}`
  assert.equal(await connect('?token=wrong', { origin: 'http://other.test' }), undefined)
  assert.equal(await connect(token, { headers: { host: 'other.test' } }), undefined)

  const socket = await connect(token, { origin: 'http://localhost' })
  for (const broken of [
    '{',
    'null',
    '{"type":"custom","event":"vite:invalidate"}',
    '{"type":"custom","event":"vite:invoke"}',
  ])
    socket.send(broken)
  const data = { name: 'fetchModule', id: 'send:1', data: ['/open.txt?raw'] }
  socket.send(JSON.stringify({ type: 'custom', event: 'vite:invoke', data }))
  const answer = await new Promise((resolve) =>
    socket.on('message', (text) => JSON.parse(text).event === 'vite:invoke' && resolve(JSON.parse(text))),
  )
  assert.equal(answer.data.data.error.code, 'ERR_DENIED_ID')
})

test('text from a request is escaped where it is echoed', async (t) => {
  const { get } = await serve(t, { '<b>.pem': '' }, { base: '/app/' })
  for (const url of ['/<b>', '/app/<b>.pem']) {
    const { body } = await get(url, { accept: 'text/html' })
    assert.ok(body.includes('&lt;b&gt;') && !body.includes('<b>'), body)
  }
  const foreign = await get('/app/', { host: '<b>.test' })
  assert.deepEqual([foreign.status, foreign.headers['content-type']], [403, 'text/plain'])
})
