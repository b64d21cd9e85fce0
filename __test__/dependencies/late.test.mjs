import assert from 'node:assert/strict'
import { test } from 'node:test'
import { openPage, seededRandom } from '../support/index.mjs'
import { cjs, createApp, esm, importLate, visit } from './app.mjs'

test('a late dependency loads with no reload, and shares modules with those before it', async (t) => {
  const project = createApp(t, {
    ...cjs('registry', { 'index.js': 'exports.entries = []', 'data.json': '{"n": 1}' }),
    ...esm('kit', {
      'index.js': `import 'registry'; export { bump } from './state.js'; export { default as data } from 'registry/data.json'`,
      'state.js': `import { entries } from 'registry'; entries.push('state'); export let count = 0; export const bump = () => ++count
        export * from './more.js'`,
      'more.js': `export const more = 'more'`,
      'late.js': `export { count, more } from './state.js'`,
    }),
    ...cjs('plugin', {
      'index.js': `require('registry').entries.push('plugin'); exports.data = require('registry/data.json')`,
    }),
    'main.js': `import { bump, data } from 'kit'; Object.assign(window, { bump, data, result: bump() })`,
  })
  const { page } = await visit(t, project)
  const live = `import { count, more } from 'kit/late.js'; const before = count; bump(); export default [before, count, more]`
  assert.deepEqual(await importLate(project, page, 'a.js', live), [1, 2, 'more'])
  const shared = `import { data } from 'plugin'; import { entries } from 'registry/index.js'; export default [entries, data === window.data]`
  assert.deepEqual(await importLate(project, page, 'b.js', shared), [['state', 'plugin'], true])
  assert.equal(page.loads, 1)
  assert.deepEqual(
    page.responses.filter((response) => response.status() >= 400),
    [],
  )
})

test('each module runs once, after its imports, in whatever order packages are found', async (t) => {
  const random = seededRandom(3)
  const count = 30
  const isCommonjs = Array.from({ length: count }, () => random.chance(0.3))
  const imports = isCommonjs.map((_, index) =>
    [...new Set([0, 1, 2].map(() => random.int(index)))].filter((to) => to < index),
  )
  const packages = imports.map((targets, index) => {
    const lines = targets.map((to) =>
      isCommonjs[index] ? `const m${to} = require('p${to}')` : `import * as m${to} from 'p${to}'`,
    )
    const value = `[${targets.map((to) => `m${to}.token`)}]`
    const body = `globalThis.ran.push(${index}); ${isCommonjs[index] ? 'exports.token' : 'export const token'} = ${value}`
    return (isCommonjs[index] ? cjs : esm)(`p${index}`, { 'index.js': [...lines, body].join('\n') })
  })
  const project = createApp(t, {
    ...Object.assign({}, ...packages),
    'main.js': `window.ran = []; window.tokens = []; window.result = 1`,
  })
  const { page } = await visit(t, project)
  const order = imports
    .map((_, index) => [random(), index])
    .toSorted(([a], [b]) => a - b)
    .map(([, index]) => index)
  for (let start = 0; start < count; start += 3) {
    const lines = order
      .slice(start, start + 3)
      .map((index) => `import { token as t${index} } from 'p${index}'; tokens[${index}] = t${index}`)
    await importLate(project, page, `step${start}.js`, lines.join('\n'))
  }
  const seen = await page.evaluate(() => ({ ran, links: tokens.map((token) => token.map((to) => tokens.indexOf(to))) }))
  assert.deepEqual(seen.links, imports)
  assert.deepEqual(
    seen.ran.toSorted((a, b) => a - b),
    [...imports.keys()],
  )
})

test('an excluded package shares what is bundled, and can import CommonJS', async (t) => {
  const project = createApp(t, {
    'vite.config.js': `export default { optimizeDeps: { exclude: ['raw'] } }`,
    ...esm('state', { 'index.js': `export default {}` }),
    ...esm('kit', { 'index.js': `export { default } from 'state'` }),
    ...esm('raw', {
      'index.js': `export { default } from 'state'; export { word } from 'old'`,
      'node_modules/old/index.js': `exports.word = 'nested'`,
    }),
    ...cjs('old', { 'index.js': `exports.word = 'top'` }),
    'main.js': `import own, { word } from 'raw'; import shared from 'kit'; window.result = [own === shared, word]`,
  })
  const first = await visit(t, project)
  assert.deepEqual(first.result, [true, 'nested'])
  await first.server.stop()
  assert.match((await project.vite(['optimize'])).output, /up to date/)
})

test('a package that cannot be bundled fails alone, and is tried again', async (t) => {
  const project = createApp(t, {
    ...esm('good', { 'index.js': `export default 'good'` }),
    ...esm('bad', { 'index.js': '\nexport default = 1' }),
    'main.js': `import good from 'good'; window.later = () => import('./later.js'); window.result = good`,
    'later.js': `import 'bad'`,
  })
  const { result, server } = await visit(t, project)
  assert.equal(result, 'good')
  await server.waitFor(/Cannot pre-bundle "bad"[^]*bad\/index\.js:2/)
  project.write('node_modules/bad/index.js', `export default 'mended'`)
  project.write('main.js', `import bad from 'bad'; document.body.textContent = bad`)
  await (await openPage(t, server.url)).waitForText('body', 'mended')
})
