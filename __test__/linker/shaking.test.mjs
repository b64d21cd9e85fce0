import assert from 'node:assert/strict'
import { test } from 'node:test'
import { buildAndRun } from './run.mjs'

/** In each case, all that says GONE is dropped, and the output prints `kept`. */
const cases = {
  'an unused export': { 'lib.js': `export const used = 'kept', unused = 'GONE'` },
  'a property added to an unused function': {
    'lib.js': `export const used = 'kept'\nexport function Unused() {}\nUnused.label = 'GONE'\nUnused.prototype.show = () => 'GONE'`,
  },
  'a call of an imported function that is marked as free of effects': {
    'lib.js': `import { define } from './define.js'\nexport const used = define('kept'), unused = define('GONE')`,
    'define.js': `/* @__NO_SIDE_EFFECTS__ */ export function define(name) { globalThis.last = name; return name }`,
  },
  'the result of a factory that only makes a function': {
    'lib.js': `import { make } from './make.js'\nexport const used = make('kept')(), unused = make('GONE')`,
    'make.js': `export function make(text) { return () => text }`,
  },
  'a class whose base comes from an annotated call': {
    'lib.js': `const base = (name) => globalThis[name]
export const used = 'kept'
export class Unused extends /*#__PURE__*/ base('GONE') {}`,
  },
  'annotated calls of functions that the minifier could put in their place': {
    'lib.js': `const theme = () => globalThis.themes.add('GONE').done()
export const unused = /*#__PURE__*/ theme(), nested = [/*#__PURE__*/ (() => globalThis.a.GONE)()]
export const used = /*#__PURE__*/ (function () { return arguments.length || /*#__PURE__*/ (() => 'kept')() })()`,
  },
  'a static property of an unused class that has getters': {
    'lib.js': `export const used = 'kept'\nexport class Unused { get size() { return 'GONE' } }\nUnused.label = 'GONE'`,
  },
  'a branch that an imported constant decides, with its dynamic import': {
    'lib.js': `import { DEV } from './flags.js'\nif (DEV) import('./tools.js')\nexport const used = DEV ? 'GONE' : 'kept'`,
    'flags.js': `export const DEV = false`,
    'tools.js': `console.log('GONE')`,
  },
  'the unread members of nested namespaces': {
    'main.js': `import * as all from './lib.js'\nconsole.log(all.inner.used)`,
    'lib.js': `export * as inner from './inner.js'\nexport const unused = 'GONE'`,
    'inner.js': `export const used = 'kept', unused = 'GONE'`,
  },
  'the exports that a dynamic import does not ask for': {
    'main.js': `const { used } = await import('./lib.js')\nconsole.log(used)`,
    'lib.js': `export const used = 'kept', unused = 'GONE'`,
  },
}

for (const [name, files] of Object.entries(cases)) {
  test(`drops ${name}`, async (t) => {
    for (const minify of [true, false]) {
      const { lines, code } = await buildAndRun(
        t,
        { 'main.js': `import { used } from './lib.js'\nconsole.log(used)`, ...files },
        { minify },
      )
      assert.deepEqual(lines, ['kept'])
      assert.doesNotMatch(code, /GONE/)
    }
  })
}

test('keeps a call whose parameters or body have an effect', async (t) => {
  const { lines } = await buildAndRun(t, {
    'main.js': `import { byDefault, byPattern, byRead, byCall } from './lib.js'
const loud = (text) => ({ get value() { console.log(text) } })
byDefault(), byPattern(loud('pattern')), byRead(loud('read')), byCall(() => console.log('call'))`,
    'lib.js': `export const byDefault = (value = console.log('default')) => value
export const byPattern = ({ value }) => value
export function byRead(object) { return object.value }
export function byCall(run) { return run() }`,
  })
  assert.deepEqual(lines, ['default', 'pattern', 'read', 'call'])
})

test('keeps a setter that a property assignment calls, and a name that `eval` reads', async (t) => {
  const { lines } = await buildAndRun(t, {
    'main.js': `import './setter.js'\nimport './evaluates.js'`,
    'setter.js': `const target = { set value(text) { console.log(text) } }\ntarget.value = 'set'`,
    'evaluates.js': `import { far } from './far.js'\nconst near = 'near'\nconsole.log(eval('near + far'))`,
    'far.js': `const other = ' and far'\nexport { other as far }`,
  })
  assert.deepEqual(lines, ['set', 'near and far'])
})

test('output options that the linker cannot honour are named in a warning', async (t) => {
  const warnings = []
  const output = { topLevelVar: false, externalLiveBindings: false, comments: { jsdoc: false } }
  const onwarn = ({ message }) => warnings.push(/"output\.([\w.]+)/.exec(message)?.[1])
  await buildAndRun(t, { 'main.js': `console.log(1)` }, { output, onwarn, minify: false })
  assert.deepEqual(warnings, ['externalLiveBindings', 'topLevelVar', 'comments.jsdoc'])
})
