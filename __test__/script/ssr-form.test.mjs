import assert from 'node:assert/strict'
import { test } from 'node:test'
import { moduleRunnerTransform } from 'vivace'

const AsyncFunction = (async () => {}).constructor

async function evaluate(source, modules = {}) {
  const result = await moduleRunnerTransform(source, null, '/a.js', source)
  const exported = {}
  const loaded = []
  const load = async (id) => (loaded.push(id), modules[id])
  const scope = {
    __vite_ssr_import__: load,
    __vite_ssr_dynamic_import__: load,
    __vite_ssr_import_meta__: { url: 'url' },
    __vite_ssr_exportAll__: (all) => Object.assign(exported, all),
    __vite_ssr_exportName__: (name, get) => Object.defineProperty(exported, name, { get, enumerable: true }),
  }
  await new AsyncFunction(...Object.keys(scope), `"use strict";${result.code.replace(/^#!.*/, '')}`)(
    ...Object.values(scope),
  )
  return { ...result, exported: { ...exported }, loaded }
}

test('every form of import and export', async () => {
  const { exported, deps, dynamicDeps } = await evaluate(
    `#!/usr/bin/env node
    'use client'
    export const early = d
    import d, { a, 'x y' as spaced } from 'a' with { type: 'json' }
    export * from 'all'; export * as ns from 'all'; export { a as again } from 'a'
    export const { first, rest: [second] } = { first: { a }, rest: [spaced] }
    export { a as 'a b' }
    export default (import.meta.url)
    import('lazy')`,
    { a: { default: 1, a: 2, 'x y': 3 }, all: { z: 4 } },
  )
  assert.deepEqual(exported, {
    early: 1,
    z: 4,
    ns: { z: 4 },
    again: 2,
    first: { a: 2 },
    second: 3,
    'a b': 2,
    default: 'url',
  })
  assert.deepEqual([deps, dynamicDeps], [['a', 'all'], ['lazy']])
})

test('calls get no `this`, shadowed names stay, and lines without semicolons stay apart', async () => {
  const { exported } = await evaluate(
    `import { f, Base } from 'a'
    export const seen = []
    seen.push(f())
    f()
    if (seen) seen.push(f\`\`)
    export {}
    ;[1].forEach((f) => seen.push(f))
    switch (1) { case 1: seen.length
      f() }
    export default class extends Base {}
    f()
    { function f() { return 'inner' } seen.push(f()) }`,
    {
      a: {
        f() {
          return this
        },
        Base: class {},
      },
    },
  )
  assert.deepEqual(exported.seen, [undefined, undefined, 1, 'inner'])
})

test('the shape that Vitest matches', async () => {
  const { code } = await evaluate(`import { it } from 'vitest'\nit('a')`, { vitest: { it() {} } })
  assert.equal(
    code,
    `const __vite_ssr_import_0__ = await __vite_ssr_import__("vitest", {"importedNames":["it"]});\n(0,__vite_ssr_import_0__.it)('a')`,
  )
})
