import assert from 'node:assert/strict'
import { test } from 'node:test'
import { Visitor, minifySync, parseAst, parseSync, transformWithEsbuild, transformWithOxc } from 'vivace'
import { TraceMap, originalPositionFor } from '@jridgewell/trace-mapping'
import { createResolver, lexImports, transformSync } from 'vivace/native'
import { createProject, installed } from '../support/index.mjs'

const run = (code) => import(`data:text/javascript,${encodeURIComponent(code)}`)

function origin({ code, map }, text) {
  const lines = code.slice(0, code.indexOf(text)).split('\n')
  const { line, column } = originalPositionFor(new TraceMap(map), { line: lines.length, column: lines.at(-1).length })
  return [line, column]
}

test('types are removed, enums run, and the map leads back', async () => {
  const result = await transformWithOxc('interface A {}\nenum E { a = 2, b }\nexport const n: number = E.b', 'a.ts')
  assert.equal((await run(result.code)).n, 3)
  assert.deepEqual(origin(result, 'n = '), [3, 13])
})

test('an earlier map is composed in', async () => {
  const first = await transformWithOxc('type A = 1\n\n\nexport const late = <b />', '/a.tsx', { jsx: 'preserve' })
  const second = await transformWithOxc(first.code, '/a.jsx', {}, first.map)
  assert.deepEqual(origin(second, 'late'), [4, 13])
  assert.deepEqual(second.map.sources, ['/a.tsx'])
})

test('the nearest tsconfig sets JSX and class fields, and options win over it', async (t) => {
  const project = createProject(t, { 'tsconfig.json': { compilerOptions: { jsx: 'react', jsxFactory: 'h' } } })
  const source = 'const h = (tag) => tag; class A { a?: 1 }; export default [<b />, Object.keys(new A())]'
  const result = await transformWithOxc(source, project.path('a.tsx'))
  assert.deepEqual((await run(result.code)).default, ['b', []])
  assert.equal(result.tsconfigFilePaths.length, 1)
  const { code } = await transformWithOxc(source, project.path('a.tsx'), {
    jsx: { runtime: 'automatic', importSource: 'p' },
  })
  assert.match(code, /from "p\/jsx-runtime"/)
})

test('define replaces globals alone, and a bad value names its key', async () => {
  const define = { 'process.env.A': '"a"', B: '2', 'import.meta.env.*': 'undefined' }
  const { code } = transformSync('export default [process?.env["A"], B, ((B) => B)(3), import.meta.env.X]', 'a.js', {
    define,
  })
  assert.deepEqual((await run(code)).default, ['a', 2, 3, undefined])
  assert.throws(() => transformSync('A', 'a.js', { define: { A: 'two words(' } }), {
    code: 'INVALID_OPTION',
    message: /replace A/,
  })
})

test('a script gets `require`, and an unsupported option a warning', () => {
  const { code, warnings } = transformSync('<a />', 'a.tsx', { sourceType: 'script', typescript: { declaration: {} } })
  assert.match(code, /require\("react\/jsx-runtime"\)/)
  assert.match(warnings[0].message, /typescript\.declaration/)
})

test('a syntax error has a code, a place and a frame', async () => {
  await assert.rejects(transformWithOxc('\nlet a = = 1', '/a.ts'), (error) => {
    assert.deepEqual([error.code, error.loc.line, error.loc.column], ['PARSE_ERROR', 2, 8])
    return error.frame.includes('^')
  })
})

test('nesting at the limits compiles, and past them is refused', async () => {
  const shapes = [
    [(n) => `x = ${'['.repeat(n)}${']'.repeat(n)}`, 1990],
    [(n) => `${'function f(){'.repeat(n)}${'}'.repeat(n)}`, 1990],
    [(n) => `x = ${'a+'.repeat(n)}1`, 49_000],
    [(n) => `x = ${'a=>'.repeat(n)}1`, 49_000],
    [(n) => `x = ${'<a>'.repeat(n)}${'</a>'.repeat(n)}`, 16_000],
    [(n) => `x = ${'typeof '.repeat(n)}1`, 49_000],
    [(n) => `${'a: '.repeat(n)}1`.replace(/a/g, (_, at) => `a${at}`), 5000],
    [(n) => `${'if (a) b; else '.repeat(n)}c`, 5000],
    [(n) => `${'if (a)\n'.repeat(n)}c`, 2000],
    [(n) => `x = ${'new\n'.repeat(n)}A`, 49_000],
    [(n) => `${'do '.repeat(n)}a${';while(b)'.repeat(n)}`, 2000],
    [(n) => `x = '${'-'.repeat(n)}' as ${'B<x,'.repeat(n)}C${'>'.repeat(n)}`, 2000],
  ]
  for (const [shape, allowed] of shapes) {
    assert.ok((await transformWithOxc(shape(allowed), 'a.tsx', { sourcemap: false })).code.length > allowed)
    await assert.rejects(transformWithOxc(shape(300_000), 'a.tsx'), { code: 'NESTING_TOO_DEEP' })
  }
})

test('trees count UTF-16 units and hold real regular expressions and BigInts', () => {
  const source = '"😀"; import a from "a"; /* c */ export const b = [/x/g, 1n]'
  const { program, module, comments, errors } = parseSync('a.js', source)
  const values = []
  new Visitor({ Literal: ({ value }) => values.push(value), 'Program:exit': () => values.push('end') }).visit(program)
  assert.deepEqual(values, ['😀', 'a', /x/g, 1n, 'end'])
  const { start, end } = module.staticImports[0].moduleRequest
  assert.deepEqual([source.slice(start, end), comments[0].value, errors], ['"a"', ' c ', []])
  assert.equal(parseSync('a.js', 'a b').errors.length, 1)
  assert.throws(() => parseAst('let a = = 1'), { code: 'PARSE_ERROR', pos: 8 })
})

test('the lexer lists imports, exports and accepted modules', () => {
  const source = `'é'; import a, { b as c } from 'a'; export * from 'all'; export default import(/* @vite-ignore */ x)
    import.meta.hot?.accept(['./d'], () => {})`
  const { imports, exports, accepted, acceptsSelf } = lexImports(source)
  assert.deepEqual(
    imports.map(({ start, end }) => source.slice(start, end)),
    [`'a'`, `'all'`, 'x'],
  )
  assert.deepEqual(imports[0].bindings, [
    ['default', 'a'],
    ['b', 'c'],
  ])
  assert.deepEqual([imports[2].ignored, exports, accepted[0][0], acceptsSelf], [true, ['default'], './d', false])
})

test('minifying keeps behaviour, and keeps to ES5 when asked', async () => {
  const source = `function f() { 'use strict'; for (var n = arguments.length, all = Array(n), i = 0; i < n; i++) all[i] = arguments[i]
    return { all: all, f: f, text: "a\\n'\\"\`" } }; var result = f(1, 2)`
  const small = minifySync('a.js', source, { compress: { target: 'es5' }, sourcemap: true })
  ;(await import('acorn')).parse(small.code, { ecmaVersion: 5 })
  const { all, text } = new Function(`${small.code};return result`)()
  assert.deepEqual([all, text], [[1, 2], 'a\n\'"`'])
  assert.deepEqual(origin(small, 'result'), [2, source.split('\n')[1].indexOf('result')])
  assert.equal(minifySync('a.js', 'a b').errors.length, 1)
})

test('transformWithEsbuild works without esbuild', async (t) => {
  const { root } = createProject(t)
  const source = 'const h = (tag: string) => tag; export default <i />'
  const { code } = await transformWithEsbuild(source, `${root}/a.tsx`, { jsxFactory: 'h', minify: true }, undefined, {
    root,
  })
  assert.equal((await run(code)).default, 'i')
})

test('vite/native resolves', (t) => {
  const project = createProject(
    t,
    installed('dep', { exports: { custom: './b.js', default: './a.js' } }, { 'a.js': '', 'b.js': '' }),
  )
  const resolve = createResolver({ root: project.root, conditions: ['custom'] })
  assert.match(resolve('dep', project.path('main.js')), /dep\/b\.js$/)
  assert.equal(resolve('./absent', project.path('main.js')), undefined)
})
