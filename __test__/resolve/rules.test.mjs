import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { pathToFileURL } from 'node:url'
import { createIdResolver, createServer, normalizePath } from 'vivace'
import { createProject, installed, seededRandom } from '../support/index.mjs'

const empty = (...files) => Object.fromEntries(files.map((file) => [file, '']))

/** A project with a function that resolves as its dev server does, and gives ids relative to its root. */
async function resolving(t, files, config = {}, { name, prepare } = {}) {
  const project = createProject(t, files, { name })
  prepare?.(project)
  const root = normalizePath(project.root)
  const server = await createServer({
    root,
    configFile: false,
    logLevel: 'silent',
    server: { middlewareMode: true, ws: false, watch: null },
    optimizeDeps: { noDiscovery: true },
    ...config,
  })
  t.after(() => server.close())
  async function resolve(id, importer = 'main.js', { environment = 'client', ...options } = {}) {
    const found = await server.environments[environment].pluginContainer.resolveId(id, `${root}/${importer}`, options)
    return found?.external ? `external ${found.id}` : found?.id.replace(`${root}/`, '')
  }
  const expect = async (table, importer, options) => {
    for (const [id, file] of Object.entries(table)) assert.equal(await resolve(id, importer, options), file, id)
  }
  return { project, root, server, resolve, expect }
}

test('a path may leave out its extension or name a folder', async (t) => {
  const files = empty('a.js', 'a.ts', 'a/index.js', 'b/index.tsx', 'c.ts', 'd.tsx', 'e.mts', 'f.min.js', 'g/lib.js')
  const { expect } = await resolving(t, { ...files, 'g/package.json': { main: 'lib' } })
  await expect({ './a': 'a.js', './a/': 'a/index.js', './b': 'b/index.tsx', './f.min': 'f.min.js', './g': 'g/lib.js' })
  await expect({ './a.js': 'a.js', './c.js': 'c.ts', './d.js': 'd.tsx', './d.jsx': 'd.tsx', './e.mjs': 'e.mts' })
  await expect({ '.': 'a/index.js', '../c': 'c.ts', './none': undefined }, 'a/other.js')
})

test('queries and hashes are kept, and names may hold # and %', async (t) => {
  const files = empty('a.js', 'x#y/b.js', 'c#d.js', '100%20.js', 'node_modules/es/#/at.js')
  const { expect, root } = await resolving(t, files, {}, { name: 'C# 100%' })
  await expect({
    './a?raw': 'a.js?raw',
    './a.js#top': 'a.js#top',
    './a?x=../y#z': 'a.js?x=../y#z',
    './none?/../a.js': undefined,
    './x#y/b?url': 'x#y/b.js?url',
    './c#d': 'c#d.js',
    './100%20.js': '100%20.js',
    'es/#/at': 'node_modules/es/#/at.js',
    [`${pathToFileURL(`${root}/c#d.js`)}?raw`]: 'c#d.js?raw',
  })
  await expect({ '../a': 'a.js' }, 'x#y/b.js?from=/some/where')
})

test('URLs lead below the root, anywhere through /@fs/, or to another host', async (t) => {
  const { expect, root } = await resolving(t, empty('src/a.ts'))
  await expect({
    '/src/a': 'src/a.ts',
    [`${root}/src/a`]: 'src/a.ts',
    [`/@fs/${root.replace(/^\//, '')}/src/a`]: 'src/a.ts',
    'https://example.test/a.js': 'external https://example.test/a.js',
    '//example.test/a.js': 'external //example.test/a.js',
  })
  await expect({ 'src/a.ts': 'src/a.ts' }, 'index.html')
})

test('exports are chosen by condition and by the most specific pattern', async (t) => {
  const exports = {
    '.': { node: './node.js', browser: { production: './prod.js', require: './c.cjs', default: './dev.js' } },
    './*': './lib/*.js',
    './deep/*.js': './deep/*/index.js',
    './hidden/*': null,
    './old/': './lib/',
    './out': './../outside.js',
  }
  const files = empty('node.js', 'prod.js', 'c.cjs', 'dev.js', 'lib/a.js', 'lib/hidden/a.js', 'deep/b/index.js')
  const { expect, resolve } = await resolving(t, installed('@s/p', { exports }, files))
  const at = 'node_modules/@s/p'
  await expect({
    '@s/p': `${at}/dev.js`,
    '@s/p/a?url': `${at}/lib/a.js?url`,
    '@s/p/deep/b.js': `${at}/deep/b/index.js`,
  })
  await expect({ '@s/p/old/a.js': `${at}/lib/a.js` })
  await expect({ '@s/p': `${at}/c.cjs` }, 'main.js', { kind: 'require-call' })
  await expect({ '@s/p': `${at}/node.js` }, 'main.js', { environment: 'ssr' })
  await expect({ '@s/p/a': `${at}/lib/a.js` }, `${at}/dev.js`)
  await assert.rejects(resolve('@s/p/hidden/a'), { code: 'ERR_PACKAGE_PATH_NOT_EXPORTED' })
  await assert.rejects(resolve('@s/p/out'), { code: 'ERR_INVALID_PACKAGE_TARGET' })
})

test('imports lead to files and to packages, and a loop among them ends', async (t) => {
  const imports = {
    '#env': { node: './node.js', default: './web.js' },
    '#lib/*': './lib/*',
    '#p': 'p',
    '#a': '#b',
    '#b': '#a',
  }
  const files = {
    ...empty('web.js', 'lib/a.ts'),
    ...installed('p', {}, empty('index.js')),
    'package.json': { imports },
  }
  const { expect } = await resolving(t, files)
  await expect({ '#env': 'web.js', '#lib/a.js?raw': 'lib/a.ts?raw', '#p': 'node_modules/p/index.js', '#a': undefined })
  await expect({ '#lib/*.ts': 'lib/*.ts' })
})

test('main fields are tried in order, and the browser field replaces files and packages', async (t) => {
  const browser = { './main.js': './web.js', './gone/io': './web.js', fs: false, other: './web.js', stream: 'fields' }
  const { expect, resolve } = await resolving(t, {
    ...installed('fields', { browser: 'absent.js', module: 'esm', main: 'main.js' }, empty('esm/index.js', 'main.js')),
    ...installed('mapped', { main: 'main.js', browser }, empty('main.js', 'web.js')),
    ...installed('unbuilt', { main: 'dist/index.js' }, {}),
    'node_modules/broken/package.json': '{\n"main": nope }',
  })
  const web = 'node_modules/mapped/web.js'
  const fields = 'node_modules/fields/esm/index.js'
  await expect({ fields }, '../virtual.js')
  await expect({ fields, mapped: web, fs: '__vite-browser-external:fs' })
  await expect({ './main': web, './gone/io': web, other: web, fs: '__vite-browser-external', stream: fields }, web)
  await expect({ mapped: 'node_modules/mapped/main.js', fs: 'external fs' }, 'main.js', { environment: 'ssr' })
  await assert.rejects(resolve('unbuilt'), { code: 'ERR_RESOLVE_PACKAGE_ENTRY_FAIL' })
  await assert.rejects(resolve('broken'), { code: 'INVALID_PACKAGE_JSON', message: /broken\/package\.json.*line 2/ })
})

test('links are followed unless they are preserved, and dedupe picks the root copy', async (t) => {
  const files = empty('packages/ui/index.js', 'packages/ui/node_modules/p/index.js', 'node_modules/p/index.js')
  const prepare = (project) => fs.symlinkSync(project.path('packages/ui'), project.path('node_modules/ui'), 'junction')
  const plain = await resolving(t, files, {}, { prepare })
  await plain.expect({ ui: 'packages/ui/index.js', p: 'packages/ui/node_modules/p/index.js' }, 'packages/ui/index.js')
  const other = await resolving(t, files, { resolve: { preserveSymlinks: true, dedupe: ['p'] } }, { prepare })
  await other.expect({ ui: 'node_modules/ui/index.js', p: 'node_modules/p/index.js' }, 'packages/ui/index.js')
})

test('tsconfig paths serve scripts and components, and never lead to declarations', async (t) => {
  const paths = { '@/*': ['./none/*', './src/*'], p: ['./p.d.ts'] }
  const files = {
    ...empty('src/a.ts', 'p.d.ts', 'node_modules/p/index.js'),
    'tsconfig.json': { compilerOptions: { paths } },
  }
  const { expect } = await resolving(t, files, { resolve: { tsconfigPaths: true } }, { name: 'C# notes' })
  for (const importer of ['src/main.ts', 'src/App.vue']) {
    await expect({ '@/a?raw': 'src/a.ts?raw', p: 'node_modules/p/index.js' }, importer)
  }
})

test('a style resolver takes its own extensions, fields and partials', async (t) => {
  const { server, root } = await resolving(
    t,
    {
      ...empty('src/_vars.scss'),
      ...installed('kit', { main: 'kit.js', sass: 'kit.scss' }, empty('kit.js', 'kit.scss')),
    },
    { resolve: { alias: { '~': '/src' } } },
  )
  const options = { extensions: ['.scss', '.css'], mainFields: ['sass'], tryPrefix: '_', preferRelative: true }
  const resolve = (id, aliasOnly) =>
    createIdResolver(server.config, options)(server.environments.client, id, `${root}/src/a.scss`, aliasOnly)
  assert.equal(await resolve('vars'), `${root}/src/_vars.scss`)
  assert.equal(await resolve('~/vars'), `${root}/src/_vars.scss`)
  assert.equal(await resolve('~/vars', true), '/src/vars')
  assert.equal(await server.config.createResolver(options)('kit'), `${root}/node_modules/kit/kit.scss`)
})

test('answers follow the disk as files come and go, with no watcher', async (t) => {
  const { project, resolve } = await resolving(t, empty('src/keep.js'))
  const random = seededRandom(7)
  const present = new Map()
  for (let step = 0; step < 200; step++) {
    const name = `src/m${Math.floor(random() * 6)}`
    if (present.has(name)) project.remove(present.get(name))
    present.delete(name)
    if (random() < 0.7) present.set(name, name + ['.js', '.ts', '/index.js'][Math.floor(random() * 3)])
    if (present.has(name)) project.write(present.get(name), '')
    assert.equal(await resolve(`./${name}`), present.get(name), `step ${step}`)
  }
})
