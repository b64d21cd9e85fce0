import assert from 'node:assert/strict'
import { test } from 'node:test'
import { pathToFileURL } from 'node:url'
import vm from 'node:vm'
import { parse } from 'acorn'
import { createProject } from '../support/index.mjs'

const SOURCE = `export class Stack { #items = []; push(...items) { this.#items.push(...items); return this } *[Symbol.iterator]() { yield* this.#items } }
  export const describe = ({ name = 'stack' } = {}) => \`\${name}: \${[...new Stack().push(1, 2 ** 3)]}\``

const library = (t, source, build) =>
  createProject(t, { 'main.js': source, 'vite.config.js': `export default { build: ${JSON.stringify(build)} }` })

test('build.target es5 gives ES5 in each script format, with no stray globals', async (t) => {
  const lib = { entry: 'main.js', name: 'Library', fileName: 'main', formats: ['iife', 'umd', 'cjs'] }
  const project = library(t, SOURCE, { target: 'es5', lib })
  await project.build()
  assert.equal(project.list().length, 3)
  for (const file of project.list()) {
    const code = project.read(`dist/${file}`)
    parse(code, { ecmaVersion: 5 })
    const scope = file === 'main.cjs' ? { exports: {} } : {}
    vm.runInNewContext(code, scope)
    assert.equal((scope.exports ?? scope.Library).describe(), 'stack: 1,8')
    if (!scope.exports) assert.deepEqual(Object.keys(scope), ['Library'])
  }
})

test('a top-level await is refused for ES5, at its line', async (t) => {
  const project = library(t, 'async function f() { await 1 }\nawait f()', {
    target: 'es5',
    lib: { entry: 'main.js', formats: ['es'], fileName: 'main' },
  })
  const { code, output } = await project.vite(['build'])
  assert.equal(code, 1)
  assert.match(output, /main\.js:2/)
})

test('system output runs in SystemJS, with live bindings and lazy chunks', async (t) => {
  const main = `export let count = 0; export const load = async () => { count += (await import('./lazy.js')).default }`
  const project = library(t, main, { lib: { entry: 'main.js', fileName: 'main', formats: ['system'] } })
  project.write('lazy.js', 'export default await Promise.resolve(5)')
  await project.build()
  const { System } = (await import('systemjs')).default
  const entry = project.list().find((file) => file.startsWith('main'))
  const loaded = await System.import(pathToFileURL(project.path('dist', entry)).href)
  await loaded.load()
  assert.equal(loaded.count, 5)
})

/** Loads a built file as an AMD loader would. `modules` holds what is loaded, and starts with the externals. */
function loadAmd(project, id, modules) {
  const name = id.replace(/^\.\//, '').replace(/\.js$/, '')
  if (name in modules) return modules[name]
  const load = (other) => loadAmd(project, other, modules)
  const own = { exports: (modules[name] = {}), require: (ids, done) => done(...ids.map(load)) }
  const define = (ids, factory) => factory(...ids.map((other) => own[other] ?? load(other)))
  vm.runInNewContext(project.read(`dist/${name}.js`), { define })
  return modules[name]
}

for (const target of ['esnext', 'es5']) {
  test(`amd output for ${target} runs with externals, live bindings and lazy chunks`, async (t) => {
    const main = `import { step } from 'host'; export let count = 0
      export const load = async () => { count += step * (await import('./lazy.js')).default }`
    const rolldownOptions = {
      input: 'main.js',
      external: ['host'],
      preserveEntrySignatures: 'strict',
      output: { format: 'amd', entryFileNames: '[name].js', chunkFileNames: '[name].js' },
    }
    const project = library(t, main, { target, rolldownOptions })
    project.write('lazy.js', 'export default 5')
    await project.build()
    const loaded = loadAmd(project, 'main', { host: { step: 2 } })
    await loaded.load()
    assert.equal(loaded.count, 10)
  })
}
