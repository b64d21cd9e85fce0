import assert from 'node:assert/strict'
import { test } from 'node:test'
import { createProject } from '../support/index.mjs'
import { buildAndRun } from './run.mjs'

test('a file that sets `module.exports` is CommonJS, whatever its package says and though it imports', async (t) => {
  for (const minify of [true, false]) {
    const files = {
      'main.js': `import plain from './plain.js'\nimport mixed from './mixed.mjs'\nconsole.log(plain.size, mixed.size)`,
      'plain.js': `module.exports = { size: 1 }`,
      'mixed.mjs': `import { next } from './counter.js'\nconsole.log('mixed')\nconst e = next()\nexports.size = e + next()`,
      'counter.js': `console.log('counter')\nlet count = 0\nexport const next = () => ++count`,
    }
    assert.deepEqual((await buildAndRun(t, files, { minify })).lines, ['counter', 'mixed', '1 3'])
  }
})

test('a module that awaits stays an ES module, though it looks for `module`', async (t) => {
  const { lines } = await buildAndRun(t, { 'main.js': `await null\nconsole.log(typeof module)` })
  assert.deepEqual(lines, ['undefined'])
})

test('CommonJS that threw runs again, and an ES module that threw does not', async (t) => {
  const { lines } = await buildAndRun(t, {
    'main.js': `import './loader.cjs'`,
    'loader.cjs': `for (const load of [() => require('./bad.cjs'), () => require('./bad.js')]) {
      for (const round of [1, 2]) try { load() } catch (error) { console.log(round, error.message) }
    }`,
    'bad.cjs': `throw new Error('cjs ' + (globalThis.runs = (globalThis.runs ?? 0) + 1))`,
    'bad.js': `export {}\nthrow new Error('es ' + ++globalThis.runs)`,
  })
  assert.deepEqual(lines, ['1 cjs 1', '2 cjs 2', '1 es 3', '2 es 3'])
})

test('a catch parameter keeps clear of top-level names, and shares its name with a `var`', async (t) => {
  const { lines } = await buildAndRun(t, {
    'main.js': `import { fallback } from './fallback.js'
      try { throw {} } catch ({ code = fallback }) { console.log(code) }
      try { throw 1 } catch (shared) { var shared = 2; console.log(shared) }
      console.log(shared)`,
    'fallback.js': `export const fallback = String('fallback')`,
  })
  assert.deepEqual(lines, ['fallback', '2', 'undefined'])
})

test('in CommonJS output, import() of an entry gives what its own file exports', async (t) => {
  const lib = { entry: ['lazy.js', 'eager.js', 'shared.js'], formats: ['cjs'] }
  const project = createProject(t, {
    'shared.js': `export const box = {}`,
    'eager.js': `import { box } from './shared.js'\nexport const boxes = [box]`,
    'lazy.js': `export const load = () => import('./shared.js')`,
    'vite.config.js': `export default { build: { lib: ${JSON.stringify(lib)} } }`,
    'check.cjs': `require('./dist/lazy.cjs').load().then((found) => console.log(found === require('./dist/shared.cjs')))`,
  })
  await project.build()
  assert.equal((await project.node(['check.cjs'])).stdout.trim(), 'true')
})
