import assert from 'node:assert/strict'
import path from 'node:path'
import { test } from 'node:test'
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping'
import MagicString from 'magic-string'
import { buildLibrary } from './library.mjs'

/** Moves everything down by two lines, and says so in a map. */
const shifter = (enforce) => ({
  name: `shift-${enforce}`,
  enforce,
  transform(code) {
    const text = new MagicString(code).prepend('0;\n0;\n')
    return { code: text.toString(), map: text.generateMap({ hires: true }) }
  },
})

async function failure(t, files, plugins) {
  const error = await buildLibrary(t, files, { plugins }).then(
    () => assert.fail('the build passed'),
    (thrown) => thrown,
  )
  return { ...error, message: error.message, place: `${path.basename(error.loc?.file ?? '')}:${error.loc?.line}` }
}

for (const [code, text] of [
  ['PARSE_ERROR', 'const broken = ;'],
  ['UNRESOLVED_IMPORT', `import './broken.js'`],
]) {
  test(`${code} names the original line, behind plugins too`, async (t) => {
    for (const plugins of [[], [shifter('pre'), shifter()]]) {
      const error = await failure(t, { 'main.js': `import './a.ts'`, 'a.ts': `type A = 1\n\n${text}` }, plugins)
      assert.deepEqual([error.code, error.place], [code, 'a.ts:3'])
      assert.match(error.frame, /3 +\|.*broken/)
    }
  })
}

test('this.error names the plugin and the original line', async (t) => {
  const strict = {
    name: 'strict',
    transform(code) {
      if (code.includes('banned')) this.error({ message: 'no', code: 'MINE' }, code.indexOf('banned'))
    },
  }
  const error = await failure(t, { 'main.js': `import './a.ts'`, 'a.ts': 'type A = 1\ntype B = 2\nbanned()' }, [
    shifter('pre'),
    strict,
  ])
  assert.deepEqual(
    [error.code, error.pluginCode, error.plugin, error.place],
    ['PLUGIN_ERROR', 'MINE', 'strict', 'a.ts:3'],
  )
})

test('an id that nothing loads points at its import, and the closing hooks still run', async (t) => {
  const calls = []
  const half = {
    name: 'half',
    resolveId: (id) => (id === 'ghost' ? '\0ghost' : null),
    buildEnd: (error) => void calls.push(error.code),
    closeBundle: () => void calls.push('closed'),
  }
  const error = await failure(t, { 'main.js': `\nimport 'ghost'` }, [half])
  assert.equal(error.place, 'main.js:2')
  assert.deepEqual(calls, ['UNLOADABLE_DEPENDENCY', 'closed'])
})

test('a result of the wrong shape names its plugin', async (t) => {
  for (const hook of ['resolveId', 'load', 'transform']) {
    const error = await failure(t, { 'main.js': '' }, [{ name: 'odd', enforce: 'pre', [hook]: () => 7 }])
    assert.match(error.message, new RegExp(`odd.*${hook}`))
  }
})

test('maps lead through hooks and native passes to the source', async (t) => {
  const source = 'type A = 1\nexport const a: A = marker()'
  const kept = { name: 'kept', transform: (code) => ({ code: `${code}\n// end`, map: null }) }
  for (const plugins of [[shifter('pre'), shifter(), shifter('post')], [{ ...kept, enforce: 'pre' }], [kept]]) {
    const { output } = await buildLibrary(
      t,
      { 'main.js': `export * from './a.ts'`, 'a.ts': source },
      { plugins, sourcemap: true },
    )
    const lines = output[0].code.split('marker')[0].split('\n')
    const found = originalPositionFor(new TraceMap(output[0].map), { line: lines.length, column: lines.at(-1).length })
    assert.deepEqual([path.basename(found.source), found.line, found.column], ['a.ts', 2, 20])
    assert.ok(output[0].map.sourcesContent.includes(source))
  }
})

test('a plugin that gives no map is named once, and onLog hooks can drop logs', async (t) => {
  const mapless = {
    name: 'mapless',
    transform(code) {
      this.warn('noise')
      return `\n${code}`
    },
    onLog: (_, log) => log.message !== 'noise',
  }
  const { logs } = await buildLibrary(
    t,
    { 'main.js': `export * from './a.js'`, 'a.js': 'export const a = 1' },
    { plugins: [mapless], sourcemap: true },
  )
  assert.deepEqual(
    logs.map(({ code }) => code),
    ['SOURCEMAP_BROKEN'],
  )
  assert.match(logs[0].message, /mapless/)
})

test('a function declared twice is refused in a file without imports too, unless that is CommonJS', async (t) => {
  const twice = 'function twice() {}\nfunction twice() { return 2 }\n'
  const error = await failure(t, { 'main.js': `import './a.js'`, 'a.js': `${twice}twice()` })
  assert.equal(error.code, 'PARSE_ERROR')
  assert.match(error.place, /^a\.js:[12]$/)
  const files = { 'main.js': `export { default } from './a.cjs'`, 'a.cjs': `${twice}module.exports = twice()` }
  assert.equal((await (await buildLibrary(t, files)).run()).default, 2)
})

test('a missing `extends` is blamed on the tsconfig', async (t) => {
  const files = { 'main.js': `import './a.ts'`, 'a.ts': '', 'tsconfig.json': { extends: './absent.json' } }
  const error = await failure(t, files)
  assert.deepEqual([error.code, path.basename(error.id)], ['TSCONFIG_ERROR', 'tsconfig.json'])
})

test('a tsconfig with a comment in a legacy encoding still applies', async (t) => {
  const { run } = await buildLibrary(t, {
    'main.js': `export { default } from './a.tsx'`,
    'a.tsx': 'const make = (tag: string) => tag\nexport default <b />',
    'tsconfig.json': Buffer.from('// für\n{ "compilerOptions": { "jsx": "react", "jsxFactory": "make" } }', 'latin1'),
  })
  assert.equal((await run()).default, 'b')
})

test('a `define` that is not code has a stable error code', async (t) => {
  await assert.rejects(buildLibrary(t, { 'main.js': '' }, { define: { NAME: 'two words' } }), {
    code: 'INVALID_OPTION',
  })
})

test(
  'an aliased import that differs from its file in letter case says so',
  { skip: process.platform !== 'linux' },
  async (t) => {
    const aliasing = { name: 'aliasing', config: ({ root }) => ({ resolve: { alias: { '@': root } } }) }
    const error = await failure(t, { 'main.js': `import '@/Tool'`, 'tool.js': '' }, [aliasing])
    assert.match(error.message, /tool\.js" differs only in letter case/)
  },
)
