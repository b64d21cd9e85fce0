import assert from 'node:assert/strict'
import { test } from 'node:test'
import { inBothModes } from '../html/modes.mjs'
import { createProject, html } from '../support/index.mjs'

const sized = (...bytes) => [bytes.length, ...bytes]
const name = (text) => sized(...Buffer.from(text))
const section = (id, ...entries) => [id, ...sized(entries.length, ...entries.flat())]
const wasm = (...sections) => Buffer.from([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, ...sections.flat()])
const I32 = 0x7f

// Exports a mutable global `count`, which starts at 7.
const counter = wasm(section(6, [I32, 1, 0x41, 7, 0x0b]), section(7, [...name('count'), 3, 0]))
// Exports `add-up()`: the imported global plus what the imported function returns.
const sum = wasm(
  section(1, [0x60, 0, 1, I32]),
  section(2, [...name('./host.js'), ...name('five'), 0, 0], [...name('./counter.wasm'), ...name('count'), 3, I32, 1]),
  section(3, [0]),
  section(7, [...name('add-up'), 0, 1]),
  section(10, sized(0, 0x10, 0, 0x23, 0, 0x6a, 0x0b)),
)

const files = {
  'vite.config.js': `export default { build: { assetsInlineLimit: (file) => file.endsWith('counter.wasm') } }`,
  'index.html': html(),
  'counter.wasm': counter,
  'sum.wasm': sum,
  'host.js': 'export const five = () => 5',
  'main.js': `import { count } from './counter.wasm'; import { 'add-up' as addUp } from './sum.wasm'; import init from './counter.wasm?init'
    globalThis.result = [count, addUp(), (await init()).exports.count.value]`,
}

test('wasm files are modules, and make instances with ?init', async (t) => {
  await inBothModes(t, createProject(t, files), (result) => assert.deepEqual(result, [7, 12, 7]))
})

test('a server runs wasm in dev and built, with its assets written or not', async (t) => {
  const project = createProject(t, {
    ...files,
    'run.js': `import { build, runnerImport } from 'vite'
      const results = []
      const note = () => { results.push(globalThis.result); delete globalThis.result }
      await runnerImport('./main.js').then(note)
      for (const ssrEmitAssets of [false, true]) {
        await build({ logLevel: 'error', build: { ssr: 'main.js', ssrEmitAssets, outDir: String(ssrEmitAssets) } })
        await import('./' + ssrEmitAssets + '/main.js').then(note)
      }
      console.log(JSON.stringify(results))`,
  })
  assert.deepEqual(
    JSON.parse((await project.node(['run.js'])).stdout),
    Array.from({ length: 3 }, () => [7, 12, 7]),
  )
  assert.ok(project.list('true').some((file) => file.endsWith('.wasm')))
})
