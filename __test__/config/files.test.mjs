import assert from 'node:assert/strict'
import { test } from 'node:test'
import { pathToFileURL } from 'node:url'
import { loadConfigFromFile, normalizePath } from 'vivace'
import { createProject } from '../support/index.mjs'

const load = ({ root }, loader) =>
  loadConfigFromFile({ command: 'build', mode: 'qa' }, undefined, root, 'silent', undefined, loader)

const KINDS = {
  'an object': ['js', 'module', `export default { base: '/qa/' }`],
  'a promise, after top-level await': ['mjs', 'commonjs', `await 0; export default Promise.resolve({ base: '/qa/' })`],
  'a typed function': ['ts', 'module', 'export default ({ mode }: { mode: string }) => ({ base: `/${mode}/` })'],
  'ES syntax with require': [
    'ts',
    'commonjs',
    `export default { base: require('node:path').posix.join('/qa', '/') as string }`,
  ],
  'an import of vite': [
    'mts',
    'commonjs',
    `import { defineConfig } from 'vite'; export default defineConfig(async () => ({ base: '/qa/' }))`,
  ],
  'module.exports': ['cjs', 'module', `module.exports = require('vite').defineConfig({ base: '/qa/' })`],
  'compiled ES syntax': ['js', 'commonjs', `exports.__esModule = true; exports.default = { base: '/qa/' }`],
  'typed CommonJS': ['cts', 'module', `const base: string = '/qa/'; module.exports = () => ({ base })`],
}

for (const [kind, [extension, type, source]] of Object.entries(KINDS)) {
  test(`vite.config.${extension} in a ${type} package loads ${kind}`, async (t) => {
    const project = createProject(t, { 'package.json': { type }, [`vite.config.${extension}`]: source })
    assert.deepEqual((await load(project)).config, { base: '/qa/' })
  })
}

for (const type of ['module', 'commonjs']) {
  test(`each file of a ${type} config keeps its location and its own packages`, async (t) => {
    const project = createProject(
      t,
      {
        'package.json': { type },
        'vite.config.ts': `import { found } from './tools/found'; import data from './data.json'
        export default { define: { found, data, here: __dirname } }`,
        'data.json': [1],
        'tools/found.ts': `import { word } from 'nested'
        export const found = [word, __filename, import.meta.dirname, import.meta.url, import.meta.resolve('./x.js')]`,
        'tools/node_modules/nested/package.json': { type: 'module', exports: { import: './index.js' } },
        'tools/node_modules/nested/index.js': `export const word = 'nested'`,
      },
      { name: 'C# 100% 项目' },
    )
    const { config, dependencies } = await load(project)
    const urls = ['tools/found.ts', 'tools/x.js'].map((file) => pathToFileURL(project.path(file)).href)
    const found = ['nested', project.path('tools/found.ts'), project.path('tools'), ...urls]
    assert.deepEqual(config.define, { found, data: [1], here: project.root })
    const files = ['data.json', 'tools/found.ts', 'vite.config.ts'].map((file) => normalizePath(project.path(file)))
    assert.deepEqual(dependencies.toSorted(), files)
  })
}

for (const loader of ['bundle', 'native', 'runner']) {
  test(`the ${loader} loader sees an edit`, async (t) => {
    const project = createProject(t)
    for (const base of ['/one/', '/two/']) {
      project.write('vite.config.js', `export default { base: '${base}' }`)
      assert.equal((await load(project, loader)).config.base, base)
    }
  })
}

test('an error names the line that the user wrote, and leaves no file behind', async (t) => {
  const project = createProject(t, {
    'vite.config.ts': `import { fail } from './fail'\nexport default () => fail()`,
    'fail.ts': `interface Unused {}\n\nexport function fail() {\n  throw new Error('no')\n}`,
  })
  await assert.rejects(load(project), ({ stack }) => /fail\.ts:4:/.test(stack))
  project.write('vite.config.ts', '\nexport default { a: : 1 }')
  await assert.rejects(load(project), ({ loc }) => loc.line === 2)
  project.write('vite.config.ts', 'export const config = {}')
  await assert.rejects(load(project), { code: 'INVALID_CONFIG' })
  assert.deepEqual(project.list('node_modules/.vite-temp'), [])
})

test('a project without a config file has none', async (t) => {
  assert.equal(await load(createProject(t)), null)
})

test('a file that leaves no code in the bundle is a dependency too', async (t) => {
  const files = {
    'barrel.js': `export * from './value.js'`,
    'empty.js': '',
    'value.js': `export const base = '/a/'`,
    'vite.config.js': `import './empty.js'; import { base } from './barrel.js'; export default { base }`,
  }
  const project = createProject(t, files)
  const expected = Object.keys(files).map((file) => normalizePath(project.path(file)))
  assert.deepEqual((await load(project)).dependencies.toSorted(), expected)
})
