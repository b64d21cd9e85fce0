import assert from 'node:assert/strict'
import { test } from 'node:test'
import { buildAndRun } from './run.mjs'

const declarations = `console.log(hoisted.name)
export class Shape { static own = this.name; static self = Shape }
const Made = class { static own = this.name }
function hoisted() {}
const arrow = () => {}
export default () => {}
console.log(Shape.name, Shape.own, Shape.self === Shape, Made.own, arrow.name)`

const files = {
  'main.js': `import first from './first.js'\nimport './required.cjs'\nconsole.log(first.name)`,
  'first.js': declarations,
  'required.cjs': `require('./second.js')`,
  'second.js': declarations,
}

for (const [name, options] of Object.entries({
  minified: {},
  unminified: { minify: false },
  'minified as a whole': { plugins: [{ name: 'reader', renderChunk: () => null }] },
})) {
  test(`keepNames holds from the moment of each declaration, ${name}`, async (t) => {
    const { lines } = await buildAndRun(t, files, { ...options, output: { keepNames: true } })
    const ofModule = ['hoisted', 'Shape Shape true Made arrow']
    assert.deepEqual(lines, [...ofModule, ...ofModule, 'default'])
  })
}
