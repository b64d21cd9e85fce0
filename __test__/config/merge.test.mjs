import assert from 'node:assert/strict'
import http from 'node:http'
import { test } from 'node:test'
import { mergeAlias, mergeConfig } from 'vivace'

test('objects merge, arrays join, and what is unset leaves the default', () => {
  const defaults = { base: '/a/', plugins: ['a'], server: { port: 1, open: true }, assetsInclude: '*.x' }
  const before = structuredClone(defaults)
  const merged = mergeConfig(defaults, { base: null, plugins: ['b'], server: { port: 2 }, assetsInclude: /y/ })
  assert.deepEqual(merged, {
    base: '/a/',
    plugins: ['a', 'b'],
    server: { port: 2, open: true },
    assetsInclude: ['*.x', /y/],
  })
  assert.deepEqual(defaults, before)
})

test('`true` for a list of packages or hosts wins from either side', () => {
  const list = {
    ssr: { external: ['a'] },
    server: { allowedHosts: ['a'] },
    environments: { e: { resolve: { noExternal: ['a'] } } },
  }
  const all = {
    ssr: { external: true },
    server: { allowedHosts: true },
    environments: { e: { resolve: { noExternal: true } } },
  }
  assert.deepEqual(mergeConfig(list, all), all)
  assert.deepEqual(mergeConfig(all, list), all)
})

test('later aliases are tried first', () => {
  assert.deepEqual(mergeAlias({ 'a/': 'x/' }, [{ find: /b/, replacement: 'y' }]), [
    { find: /b/, replacement: 'y' },
    { find: 'a', replacement: 'x' },
  ])
  assert.deepEqual(mergeAlias({ a: 'x' }, { a: 'y', b: 'z' }), { a: 'y', b: 'z' })
})

test('rollupOptions and rolldownOptions are one option, in environments too', () => {
  const nest = (build) => ({ environments: { edge: { build } } })
  const { build } = mergeConfig(
    nest({ rollupOptions: { external: ['a'] } }),
    nest({ rolldownOptions: { external: ['b'] } }),
  ).environments.edge
  assert.deepEqual(build.rolldownOptions, { external: ['a', 'b'] })
  build.rollupOptions = { input: 'c' }
  assert.deepEqual(build.rolldownOptions, { input: 'c' })
})

test('entries are joined, and named after their files where the other side has names', () => {
  assert.deepEqual(mergeConfig({ input: 'a.js' }, { input: 'b.js' }).input, ['a.js', 'b.js'])
  assert.deepEqual(mergeConfig({ input: 'src/a.js' }, { input: { x: 'b.js' } }).input, { a: 'src/a.js', x: 'b.js' })
})

test('a worker gets the plugins of both sides', () => {
  const { worker } = mergeConfig({ worker: { plugins: () => ['a'] } }, { worker: { plugins: () => ['b'] } })
  assert.deepEqual(worker.plugins(), ['a', 'b'])
})

test('the later port of the socket wins, under either of its names', () => {
  assert.equal(mergeConfig({ server: { ws: { port: 1 } } }, { server: { hmr: { port: 2 } } }).server.ws.port, 2)
})

test('a config function is refused', () => {
  assert.throws(() => mergeConfig(() => ({}), {}), { code: 'INVALID_CONFIG' })
})

test('an HTTP server that both sides name stays the same object', () => {
  const server = http.createServer()
  for (const name of ['hmr', 'ws', 'middlewareMode']) {
    const config = { server: { [name]: { server } } }
    assert.equal(mergeConfig(config, config).server[name].server, server, name)
  }
})
