// Compares what built graphs log with what Node logs for their sources.
// A longer run: node __test__/linker/differential.mjs <first seed> <count>
import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { build } from 'vivace'
import { generateGraph } from './graph.mjs'
import { observe } from './observe.mjs'

const number = (id) => Number(/m(\d+)\.c?js$/.exec(id)?.[1])

/** Each seed is built in the default way, and in one of these that suits its graph. */
const VARIANTS = [
  () => ({ keepNames: true }),
  () => ({ manualChunks: (id) => (number(id) % 3 === 0 ? 'thirds' : undefined) }),
  () => ({
    codeSplitting: {
      includeDependenciesRecursively: false,
      groups: [{ name: (id) => `group${number(id) % 2}`, test: /m[3-9]/ }],
    },
  }),
  ({ awaits }) => (awaits ? {} : { format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: '[name]-[hash].cjs' }),
  // Preserved modules have two listed limits: an ES module that is also required, and a barrel in a cycle.
  ({ files, hasCyclicBarrel }) =>
    hasCyclicBarrel || Object.values(files).some((code) => /require\('[^']*\.js'/.test(code))
      ? {}
      : { preserveModules: true },
  ({ entries }) => (entries.length > 1 ? {} : { codeSplitting: false }),
]

async function within(seconds, promise) {
  let timer
  const hang = new Promise((resolve) => (timer = setTimeout(resolve, seconds * 1000, ['never finished'])))
  return Promise.race([promise, hang]).finally(() => clearTimeout(timer))
}

/** Throws if the outputs for a seed differ from its sources, and then keeps the folder. */
export async function compare(seed) {
  const graph = generateGraph(seed)
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), `vivace-graph-${seed}-`)))
  for (const [file, code] of Object.entries(graph.files)) fs.writeFileSync(path.join(root, file), code)
  const run = (locate) => {
    const logged = observe(graph.entries, (entry) => import(pathToFileURL(path.join(root, locate(entry)))))
    return within(
      20,
      logged.catch((error) => [error.stack]),
    )
  }
  const expected = await run((entry) => entry)
  assert.match(expected[0], /^entry /, `the sources in ${root} do not run`)

  const variant = VARIANTS[(seed >> 1) % VARIANTS.length](graph)
  for (const [outDir, output, minify] of [
    ['plain', {}, seed % 2 === 0],
    ['variant', variant, seed % 2 === 1],
  ]) {
    const input = graph.entries.map((entry) => path.join(root, entry))
    const preserveEntrySignatures = seed % 3 === 0 || output.preserveModules ? 'strict' : false
    const rolldownOptions = { input, preserveEntrySignatures, output: { entryFileNames: '[name].js', ...output } }
    await build({
      root,
      configFile: false,
      logLevel: 'silent',
      build: { outDir, minify, modulePreload: false, rolldownOptions },
    })
    const actual = await run((entry) => path.join(outDir, output.format ? entry.replace('.js', '.cjs') : entry))
    assert.deepEqual(
      actual,
      expected,
      `seed ${seed} differs in ${path.join(root, outDir)}:\n${firstDifference(actual, expected)}`,
    )
  }
  fs.rmSync(root, { recursive: true })
}

function firstDifference(actual, expected) {
  const index = expected.findIndex((line, place) => line !== actual[place])
  return `line ${index}: expected ${expected[index]}, got ${actual.at(index)}`
}

if (process.argv[1] === import.meta.filename) {
  const [first, count] = process.argv.slice(2).map(Number)
  // Node never frees a module, so a long run is made of several processes.
  const BATCH = 1000
  for (let seed = first; seed < first + count; seed += count > BATCH ? BATCH : 1) {
    if (count > BATCH) {
      const batch = [import.meta.filename, seed, Math.min(BATCH, first + count - seed)]
      if (spawnSync(process.execPath, batch, { stdio: 'inherit' }).status !== 0) process.exitCode = 1
    } else {
      await compare(seed).catch((error) => {
        console.error(`${seed}: ${error.message.split('\n').slice(0, 3).join('\n')}`)
        process.exitCode = 1
      })
    }
  }
  console.log(`seeds ${first} to ${first + count - 1}: ${process.exitCode ? 'differences found' : 'no difference'}`)
}
