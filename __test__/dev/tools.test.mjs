// What test runners, developer tools and engines ask of the servers.
import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { gzipSync } from 'node:zlib'
import { preview } from 'vivace'
import { installed } from '../support/index.mjs'
import { loggingPage, serve } from './serve.mjs'

test('plugins hear of a restart and of the end, once each', async (t) => {
  const heard = []
  const plugins = [
    {
      name: 'listener',
      closeServer: ({ reason }) => heard.push(reason),
      closePreviewServer: () => heard.push('preview'),
    },
  ]
  const { project, server } = await serve(t, { 'dist/index.html': '' }, { plugins })
  await server.restart()
  await Promise.all([server.close(), server.close()])
  const options = { host: '127.0.0.1', port: 0 }
  await (await preview({ root: project.root, configFile: false, plugins, preview: options })).close()
  assert.deepEqual(heard, ['restart', 'close', 'preview'])
})

/** A plugin that serves its package, which is installed above the allowed folder, as `virtual:tool/<file>`. */
function serveTool(t, strict = true) {
  let folder
  const plugin = {
    name: 'tool',
    configResolved: ({ root }) => void (folder = root.replace(/app$/, 'node_modules/tool')),
    resolveId: (id) => (id.startsWith('virtual:tool') ? `${id.replace('virtual:tool', folder)}?tool` : null),
    load: (id) => (id.includes('/client.') ? fs.readFileSync(id.replace(/\?.*/, ''), 'utf8') : null),
  }
  const map = { version: 3, sources: ['source.js'], names: [], mappings: 'AAAA' }
  const files = installed('tool', undefined, {
    'client.js': 'client()',
    'client.css': 'a { color: red }',
    'client.pem': 'key',
    'other.js': 'other()',
    'mapped.js': 'mapped()\n//# sourceMappingURL=mapped.js.map',
    'mapped.js.map': map,
    'source.js': 'original()',
  })
  const server = { fs: { strict, allow: ['.'] } }
  const config = { root: (project) => project.path('app'), plugins: [plugin], optimizeDeps: { exclude: ['tool'] } }
  return serve(t, { ...files, 'app/main.js': `import 'tool/mapped.js'` }, { ...config, server })
}

test('a plugin may serve the files of its package under a name of its own, and no more', async (t) => {
  const { project, get } = await serveTool(t)
  const status = async (url) => (await get(url, { 'sec-fetch-dest': 'script' })).status
  assert.equal(await status(`/@fs${project.path('node_modules/tool/client.js')}`), 403)
  for (const file of ['other.js', 'other.js?raw', 'client.pem', '../tool/client.js'])
    assert.equal(await status(`/@id/virtual:tool/${file}`), 403, file)
  assert.match((await get('/@id/virtual:tool/client.js')).body, /^client\(\)/)
  assert.match((await get('/@id/virtual:tool/client.css', { accept: 'text/css' })).body, /^a \{/)
  assert.equal((await (await serveTool(t, 'extended')).get('/@id/virtual:tool/client.js')).status, 403)
})

test('an imported file of a package brings its map, wherever the package lies', async (t) => {
  const { server } = await serveTool(t)
  const [, url] = /"(.*?)"/.exec((await server.transformRequest('/main.js')).code)
  assert.deepEqual((await server.transformRequest(url)).map.sourcesContent, ['original()'])
})

test('a dependency loads without its excluded optional peer, and knows NODE_ENV under `keepProcessEnv`', async (t) => {
  const manifest = {
    type: 'module',
    peerDependencies: { extra: '*' },
    peerDependenciesMeta: { extra: { optional: true } },
  }
  const code = `log.push(typeof process.env.NODE_ENV); import('extra').catch(() => log.push('absent'))`
  const { open } = await serve(
    t,
    {
      'index.html': loggingPage(),
      'main.js': `import 'runner'`,
      ...installed('runner', manifest, { 'index.js': code }),
    },
    { optimizeDeps: { exclude: ['extra'] }, environments: { client: { keepProcessEnv: true } } },
  )
  await (await open()).waitForLog('string', 'absent')
})

test('a compressed file is sent for the browser to unpack', async (t) => {
  const { port } = await serve(t, { 'public/game.wasm.gz': gzipSync('bytes') })
  const response = await fetch(`http://127.0.0.1:${port}/game.wasm.gz`)
  assert.deepEqual([response.headers.get('content-type'), await response.text()], ['application/wasm', 'bytes'])
})

test('an escaped slash parts no folders', async (t) => {
  const { get } = await serve(t, { 'a/b.txt': 'file', 'index.html': 'page' })
  assert.match((await get('/a%2Fb.txt')).body, /page/)
})
