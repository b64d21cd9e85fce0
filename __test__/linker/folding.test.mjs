import assert from 'node:assert/strict'
import { test } from 'node:test'
import { buildAndRun } from './run.mjs'

const base = {
  'wrap.js': `export function wrap(value, label) { console.log(label); return [value] }`,
  'value.js': `export default [console.log('made') ?? 'inner']`,
  'main.js': `import { wrap } from './wrap.js'
import value from './value.js'
const wrapped = wrap(value, 'wrapped')
console.log(wrapped.flat().join(), wrapped.length)`,
}

test('a value that only the next call uses needs no variable', async (t) => {
  const { lines, code } = await buildAndRun(t, base)
  assert.deepEqual(lines, ['made', 'wrapped', 'inner 1'])
  assert.match(code, /=\w+\(\[console/)
})

test('a value keeps its variable if making it changes the function', async (t) => {
  const { lines } = await buildAndRun(t, {
    ...base,
    'wrap.js': `export let wrap = () => ['old']\nexport const renew = () => { wrap = () => ['new'] }`,
    'value.js': `import { renew } from './wrap.js'\nexport default renew()`,
  })
  assert.deepEqual(lines, ['new 1'])
})

test('a value keeps its variable if another chunk uses it', async (t) => {
  const { lines } = await buildAndRun(t, {
    ...base,
    'main.js': `${base['main.js']}\nimport('./lazy.js')`,
    'lazy.js': `import value from './value.js'\nconsole.log(value[0])`,
  })
  assert.deepEqual(lines, ['made', 'wrapped', 'inner 1', 'inner'])
})

test('a long chain of calls does not become one deep expression', async (t) => {
  const links = Array.from({ length: 3000 }, (_, index) => [
    `link${index + 1}.js`,
    `import { next } from './link0.js'\nimport last from './link${index}.js'\nexport default next(last)`,
  ])
  const { lines, code } = await buildAndRun(t, {
    ...Object.fromEntries(links),
    'link0.js': `export default Number(0)\nexport function next(value) { return (globalThis.last = value + 1) }`,
    'main.js': `import total from './link3000.js'\nconsole.log(total)`,
  })
  assert.deepEqual(lines, ['3000'])
  assert.doesNotMatch(code, /\){4}/)
})
