import assert from 'node:assert/strict'
import os from 'node:os'
import { test } from 'node:test'
import { buildAndRun } from './run.mjs'

const component = `export const label = globalThis.settings.label\nconsole.log('component', label)`
const setup = (label) => `globalThis.settings = { label: '${label}' }\nconsole.log('setup')`

test('setup runs before a component that a lazy route shares', async (t) => {
  const { lines } = await buildAndRun(t, {
    'main.js': `import './setup.js'\nimport './component.js'\nimport('./route.js')`,
    'setup.js': setup('ready'),
    'component.js': component,
    'route.js': `import { label } from './component.js'\nconsole.log('route', label)`,
  })
  assert.deepEqual(lines, ['setup', 'component ready', 'route ready'])
})

test('each of two entries runs its own setup before their shared component', async (t) => {
  const entry = (name) => `import './setup-${name}.js'\nimport './component.js'`
  const files = { 'main.js': entry('a'), 'other.js': entry('b'), 'setup-a.js': setup('a'), 'setup-b.js': setup('b') }
  const { lines, run } = await buildAndRun(
    t,
    { ...files, 'component.js': component },
    { input: ['main.js', 'other.js'] },
  )
  assert.deepEqual(lines, ['setup', 'component a'])
  assert.deepEqual(await run('other.js'), ['setup', 'component b'])
})

test('an entry that awaits a page which shares its helper finishes', async (t) => {
  const { lines } = await buildAndRun(t, {
    'main.js': `import { say } from './helper.js'\nsay('main')\nawait import('./page.js')\nsay('done')`,
    'helper.js': `export const say = (text) => console.log(text)`,
    'page.js': `import { say } from './helper.js'\nsay('page')`,
  })
  assert.deepEqual(lines, ['main', 'page', 'done'])
})

test('a CommonJS polyfill runs before the package in a vendor chunk that needs it', async (t) => {
  const files = {
    'main.js': `import './polyfill.cjs'\nimport { size } from 'needy'\nconsole.log(size)`,
    'polyfill.cjs': `globalThis.Filled = { size: 3 }\nmodule.exports = true`,
    'node_modules/needy/package.json': { name: 'needy', type: 'module', main: 'index.js' },
    'node_modules/needy/index.js': `export const size = Filled.size`,
  }
  const manualChunks = (id) => (id.includes('needy') ? 'vendor' : undefined)
  for (const output of [{}, { manualChunks }]) assert.deepEqual((await buildAndRun(t, files, { output })).lines, ['3'])
})

test('a package behind a side-effect-free barrel still extends its sibling', async (t) => {
  const manifest = (name, sideEffects) => ({ name, type: 'module', main: 'index.js', sideEffects })
  const { lines } = await buildAndRun(t, {
    'main.js': `import * as kit from 'kit'\nconsole.log(kit.select().animate())`,
    'node_modules/kit/package.json': manifest('kit', false),
    'node_modules/kit/index.js': `export * from 'kit-select'\nexport * from 'kit-animate'`,
    'node_modules/kit-select/package.json': manifest('kit-select', false),
    'node_modules/kit-select/index.js': `export class Selection {}\nexport const select = () => new Selection()`,
    'node_modules/kit-animate/package.json': manifest('kit-animate', ['./index.js', './extend.js']),
    'node_modules/kit-animate/index.js': `import './extend.js'\nexport const unused = 1`,
    'node_modules/kit-animate/extend.js': `import { Selection } from 'kit-select'\nSelection.prototype.animate = () => 'animated'`,
  })
  assert.deepEqual(lines, ['animated'])
})

test('a sibling does not wait for a module that awaits', async (t) => {
  const { lines } = await buildAndRun(t, {
    'main.js': `import './slow.js'\nimport './quick.js'\nconsole.log('main')`,
    'slow.js': `console.log('slow starts')\nawait new Promise((resolve) => setTimeout(resolve))\nconsole.log('slow ends')`,
    'quick.js': `console.log('quick')`,
  })
  assert.deepEqual(lines, ['slow starts', 'quick', 'slow ends', 'main'])
})

test('a chain of 3,000 re-exports links', async (t) => {
  const chain = Array.from({ length: 3000 }, (_, index) => [`c${index}.js`, `export { end } from './c${index + 1}.js'`])
  const ends = {
    'main.js': `import { end } from './c0.js'\nconsole.log(end)`,
    'c3000.js': `export const end = 'reached'`,
  }
  assert.deepEqual((await buildAndRun(t, { ...Object.fromEntries(chain), ...ends })).lines, ['reached'])
})

test('more builds than there are cores link at once', { timeout: 60_000 }, async (t) => {
  const files = (index) => ({ 'main.js': `import('./lazy.js')`, 'lazy.js': `console.log(${index})` })
  const indexes = Array.from({ length: os.availableParallelism() * 2 }, (_, index) => index)
  const results = await Promise.all(indexes.map((index) => buildAndRun(t, files(index))))
  assert.deepEqual(
    results.map(({ lines }) => Number(lines[0])),
    indexes,
  )
})

test('lazy chunks come out in the order of their imports', async (t) => {
  const names = ['z', 'a', 'y']
  const lazy = Object.fromEntries(names.map((name) => [`${name}.js`, `globalThis.loaded = 'lazy ${name}'`]))
  const { code } = await buildAndRun(t, {
    ...lazy,
    'main.js': names.map((name) => `import('./${name}.js')`).join('\n'),
  })
  assert.deepEqual(code.match(/(?<=lazy )\w/g), names)
})

// `range.js` goes back through the barrel that is under way, so `theme.js` runs only after `colors.js`.
const packagesInCycle = {
  'common/index.js': `export * from './colors.js'\nexport * from './theme.js'`,
  'common/colors.js': `import { clamp } from '../math/index.js'\nexport const palette = { black: '#000', clamp }`,
  'common/theme.js': `import { palette } from './colors.js'\nexport const ink = [palette.black]\nexport const tag = (value) => ink + value`,
  'math/index.js': `export * from './range.js'`,
  'math/range.js': `import { tag } from '../common/index.js'\nexport function clamp(value) { return tag(Math.min(value, 9)) }`,
  'page.js': `import { palette } from './common/index.js'\nconsole.log(palette.clamp(12))`,
}
const halves = (id) => (id.includes('/math/') ? 'math' : id.includes('/common/') ? 'common' : undefined)

for (const [where, main, output] of [
  ['one chunk', `import './page.js'`],
  ['a lazy chunk', `import './common/index.js'\nimport('./page.js')`],
  ['an inlined import', `import('./page.js')`, { codeSplitting: false }],
  [
    'chunks that import each other',
    `import './page.js'`,
    { codeSplitting: { includeDependenciesRecursively: false, groups: [{ name: halves }] } },
  ],
]) {
  test(`a barrel holds back the members of its cycle in ${where}`, async (t) => {
    const { lines } = await buildAndRun(t, { ...packagesInCycle, 'main.js': main }, { output })
    assert.deepEqual(lines, ['#0009'])
  })
}

test('a cycle is entered where an unused import enters it', async (t) => {
  const { lines } = await buildAndRun(t, {
    'main.js': `import './unused.js'\nimport('./page.js')`,
    'unused.js': `export { derived } from './derived.js'`,
    'page.js': `import { read } from './base.js'\nconsole.log(read())`,
    'base.js': `import { derived } from './derived.js'\nexport const base = ['base']\nexport const read = () => String(derived)`,
    'derived.js': `import { base } from './base.js'\nexport const derived = [base, 'derived']`,
  })
  assert.deepEqual(lines, ['base,derived'])
})

test('a group that one entry loads does not run the other entry', async (t) => {
  const files = {
    'main.js': `import { name } from './vendor-name.js'\nconsole.log('main', name)`,
    'other.js': `import './own.js'\nconsole.log('other')\nimport('./vendor-late.js')`,
    'own.js': `export const own = ['own']\nconsole.log(...own)`,
    'vendor-name.js': `export const name = ['name'].join()`,
    'vendor-late.js': `import { own } from './own.js'\nconsole.log('late', ...own)`,
  }
  const codeSplitting = { includeDependenciesRecursively: false, groups: [{ name: 'vendor', test: /vendor-/ }] }
  const { lines, run } = await buildAndRun(t, files, { input: ['main.js', 'other.js'], output: { codeSplitting } })
  assert.deepEqual(lines, ['main name'])
  assert.deepEqual(await run('other.js'), ['own', 'other', 'late own'])
})
