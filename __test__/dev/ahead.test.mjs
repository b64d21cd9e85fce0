// The engine finishes modules by itself where packs are possible. With `packs: 'never'` they go through the plugins.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import { reactRefreshWrapperPlugin } from 'vivace/internal'
import { installed, until } from '../support/index.mjs'
import { loggingPage, serve } from './serve.mjs'

const JSX_RUNTIME = installed('react', {}, { 'jsx-dev-runtime.js': `exports.jsxDEV = (type) => type` })

/** Stands in for React's plugin, with a runtime that logs what it is asked. */
const refreshing = () => ({
  oxc: { jsx: { runtime: 'automatic', refresh: true } },
  plugins: [
    reactRefreshWrapperPlugin({ include: /\.tsx$/ }),
    {
      name: 'refresh-runtime',
      resolveId: { filter: { id: /^\/@react-refresh$/ }, handler: (id) => id },
      load: {
        filter: { id: /^\/@react-refresh$/ },
        handler: () => `const short = (id) => id.split('/').pop()
          export const register = (type, id) => log.push(short(id) + ' is ' + type.name)
          export const createSignatureFunctionForTransform = () => (type) => type
          export const registerExportsForReactRefresh = (id, all) => log.push(short(id) + ' has ' + Object.keys(all))
          export function validateRefreshBoundaryAndEnqueueUpdate(id, before, after) {
            log.push(before.View() + ' became ' + after.View())
            return after.View() === 'bad' ? 'no' : undefined
          }`,
      },
    },
  ],
})

const MIXED = {
  ...JSX_RUNTIME,
  ...installed('old', {}, { 'index.js': `exports.name = 'old'` }),
  'index.html': loggingPage(),
  'main.js': `import './a'; import data from './data.json'; import '@/view.tsx'; import './lazy.js'; log.push(data)`,
  'src/view.tsx': `import names from './view.module.css'\nexport const View = () => <p className={names.é}>é</p>`,
  'src/view.module.css': '.é { color: red }',
  'a.ts': `import { name } from 'old'; import './a.css'; import 'data:text/javascript,'\nenum E { A }\nimport.meta.hot.accept(); log.push(name, import.meta.env.MODE, E)`,
  'a.css': 'p { margin: 0 }',
  'data.json': '{ "a": 1 }',
  'lazy.js': `import './after.ts'; export const open = () => import('./never.js')`,
  'after.ts': 'export {}',
  'never.js': '',
}

async function settled(t, files, packs, config = {}) {
  const served = await serve(t, files, { ...config, server: { packs, ...config.server } })
  const { client } = served.server.environments
  await client.warmupRequest('/main.js')
  await client.waitForRequestsIdle()
  return { ...served, client }
}

test('the graph, the code and the maps are those that the plugins give', async (t) => {
  async function describe(packs) {
    const alias = { '@': '/src' }
    const { client, project } = await settled(t, MIXED, packs, { ...refreshing(), resolve: { alias } })
    const urls = (nodes) => [...nodes].map(({ url }) => url).sort()
    const nodes = [...client.moduleGraph.idToModuleMap.values()].filter(({ url }) => !/node_modules|@fs/.test(url))
    const facts = nodes.map(({ url, importers, importedModules, isSelfAccepting, transformResult }) => {
      const { code, map } = transformResult ?? {}
      const text = JSON.stringify([urls(importers), urls(importedModules), isSelfAccepting, code, map?.mappings && map])
      return [url, text.replaceAll(project.root, '').replace(/\?v=\w+/g, '')]
    })
    return Object.fromEntries(facts)
  }
  const expected = await describe('never')
  assert.match(expected['/src/view.tsx'], /RefreshRuntime.*"mappings":"\w/)
  assert.deepEqual(await describe('always'), expected)
})

const CHAIN = {
  'index.html': loggingPage(),
  'main.js': `import './a.ts'`,
  'a.ts': `import './b.ts'; import './c.css'; log.push('a' as string)`,
  'b.ts': `import './c.ts'; log.push('MARK')`,
  'c.ts': `log.push('c')`,
  'c.css': 'p { margin: 0 }',
  'other.ts': `log.push('other')`,
}

const HOOKS = {
  'a transform that filters on the code': [
    { transform: { filter: { code: 'MARK' }, handler: (code) => code.replace('MARK', 'b') } },
    ['c', 'b', 'a'],
  ],
  'a transform that filters on the compiled code': [
    { transform: { filter: { code: '"c"' }, handler: (code) => code.replace('"c"', '"d"') } },
    ['d', 'MARK', 'a'],
  ],
  'a transform after import analysis': [
    { transform: { order: 'post', filter: { code: '"/c.ts"' }, handler: (code) => code.replace('/c.', '/other.') } },
    ['other', 'MARK', 'a'],
  ],
  'a transform of style sheets': [
    { enforce: 'post', transform: { filter: { id: /c\.css/ }, handler: (code) => `${code};log.push('css')` } },
    ['c', 'MARK', 'css', 'a'],
  ],
  'a load with no filter': [{ load: (id) => (id.endsWith('/b.ts') ? `log.push('loaded')` : null) }, ['loaded', 'a']],
  'a resolveId with no filter': [
    {
      enforce: 'pre',
      resolveId(source, importer) {
        return source === './c.ts' ? this.resolve('./other.ts', importer) : null
      },
    },
    ['other', 'MARK', 'a'],
  ],
}

for (const [name, [plugin, expected]] of Object.entries(HOOKS)) {
  test(`${name} has its say in a pack`, async (t) => {
    const { open } = await settled(t, CHAIN, 'always', { plugins: [{ name: 'hook', ...plugin }] })
    await (await open()).waitForLog(...expected)
  })
}

test('a denied file is in no pack', async (t) => {
  const { open, get } = await settled(t, CHAIN, 'always', { server: { fs: { deny: ['b.ts'] } } })
  const packs = (await open()).requests.filter((url) => url.startsWith('/@vite/packs/'))
  const texts = (await Promise.all(packs.map((url) => get(url)))).map(({ body }) => body).join()
  assert.match(texts, /log\.push\("a"\)/)
  assert.doesNotMatch(texts, /MARK/)
})

test('the scan finds the packages on both sides of a lazy import', async (t) => {
  const packages = Object.assign({}, ...['near', 'far'].map((name) => installed(name, {}, { 'index.js': '' })))
  const files = { ...CHAIN, ...packages, 'c.ts': `import 'near'; import './d.ts'` }
  Object.assign(files, { 'd.ts': `export default () => import('./other.ts')`, 'other.ts': `import 'far'` })
  const { server } = await serve(t, files)
  const { optimized } = server.environments.client.depsOptimizer.metadata
  await until(() => Object.keys(optimized).length > 0)
  assert.deepEqual(Object.keys(optimized).sort(), ['far', 'near'])
})

for (const type of ['module', undefined]) {
  test(`imports of CommonJS mean the same in a pack, in a package of type ${type}`, async (t) => {
    const forms = (name) => `import whole, { count, bump } from '${name}'; import * as all from '${name}'
      export { inherited } from '${name}'; bump(); log.push(count, Object.keys(whole), Object.keys(all), all.default)`
    const body = `exports.count = 0; exports.bump = () => exports.count++; exports.default = { own: 1 }
      Object.setPrototypeOf(exports, { inherited: 'yes' })`
    const files = {
      ...installed('plain', {}, { 'index.js': body }),
      ...installed('compiled', {}, { 'index.js': `exports.__esModule = true; ${body}` }),
      'package.json': { type },
      'index.html': loggingPage(),
      'main.js': `import * as a from './a.js'; import * as b from './b.js'
        import './whole.js'; import './names.js'; log.push(a, b); self.done = true`,
      'whole.js': `import * as a from 'plain'; import * as b from 'compiled'; log.push(a, b)`,
      'names.js': `import a, { inherited } from 'plain'; import b, { count } from 'compiled'; log.push(a, b, inherited, count)`,
      'a.js': forms('plain'),
      'b.js': forms('compiled'),
    }
    async function logOf(packs) {
      const page = await (await serve(t, files, { server: { packs } })).open()
      await until(() => page.evaluate('self.done'))
      return page.evaluate('JSON.stringify(log)')
    }
    assert.equal(await logOf('always'), await logOf('never'))
  })
}

for (const packs of ['always', 'never']) {
  test(`Fast Refresh is told of components and of updates, with packs: '${packs}'`, async (t) => {
    const files = {
      ...JSX_RUNTIME,
      'index.html': `<script>$RefreshReg$ = () => {}</script>${loggingPage()}`,
      'main.js': `import { View } from './view.tsx'; self.shown = View(); import.meta.hot.accept()`,
      'view.tsx': 'export function View() { return <one /> }',
    }
    const { open, project } = await serve(t, files, { ...refreshing(), server: { packs } })
    const page = await open()
    const run = ['view.tsx View is View', 'view.tsx has View']
    await page.waitForLog(...run)
    project.edit('view.tsx', 'one', 'two')
    await page.waitForLog(...run, ...run, 'one became two')
    assert.equal(await page.evaluate('shown'), 'one')
    project.edit('view.tsx', 'two', 'bad')
    await until(async () => (await page.evaluate('shown')) === 'bad')
  })
}
