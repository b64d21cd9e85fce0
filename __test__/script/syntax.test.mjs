import assert from 'node:assert/strict'
import { test } from 'node:test'
import { builtValue, devValue, libraryProject } from './built.mjs'

const PROGRAM = `
  const log = []
  class Base { static tag() { return 'base' } greet() { return 'hello' } }
  class Account extends Base {
    static label = super.tag()
    #cents = 1;
    ['com' + 'puted'] = 2
    #add(by) { this.#cents += by }
    set #alias(value) { this.#cents = value }
    static owns(value) { return #cents in value }
    async run() { this.#add(await 2); log.push(this.#cents, super.greet()); [this.#alias] = [9]; [this.#cents] = [this.#cents + 1]; return this.#cents }
  }
  async function* inner() { try { log.push(yield 1); yield await 2; yield 3 } finally { log.push(await 'inner closed') } }
  async function* outer() { try { yield* inner(); log.push('not reached') } finally { log.push('outer closed') } }
  async function* failing() { yield* [Promise.resolve('a')]; try { await Promise.reject('caught') } catch (error) { yield error } throw 'thrown' }
  async function main() {
    const account = new Account()
    log.push(await account.run(), Account.label, account.computed, Account.owns(account), Account.owns({}))
    const key = 'a'
    const { [key]: a, ...rest } = { ...{ a: 1, get b() { return 2 } }, c: 3, ...null }
    log.push(a, rest)
    const queued = outer()
    log.push(await Promise.all([queued.next(), queued.next('sent'), queued.return('left'), queued.next()]))
    try { for await (const value of failing()) log.push(value) } catch (error) { log.push(error) }
    for await (const value of [Promise.resolve(1), 2]) { log.push(value); break }
    return log
  }
  export default main()`

test('code lowered to ES2015 does what the source does', async (t) => {
  const project = libraryProject(t, { 'main.js': PROGRAM }, { build: `target: 'es2015'` })
  const expected = await (await import(`data:text/javascript,${encodeURIComponent(PROGRAM)}`)).default
  assert.deepEqual(await builtValue(project), JSON.parse(JSON.stringify(expected)))
  ;(await import('acorn')).parse(project.read('dist/main.js'), { ecmaVersion: 2015, sourceType: 'module' })
})

test('CommonJS that needs helpers stays CommonJS', async (t) => {
  const files = {
    'main.js': `export { default } from './dep.cjs'`,
    'dep.cjs': 'module.exports = { ...{ a: 1 }, b: 2 }',
  }
  assert.deepEqual(await builtValue(libraryProject(t, files, { build: `target: 'es2015'` })), { a: 1, b: 2 })
})

test('`using` disposes in reverse order, also after an error', async (t) => {
  const main = `const log = []
    const resource = (name) => ({ [Symbol.dispose ?? Symbol.for('Symbol.dispose')]() { log.push(name) } })
    async function work() { using a = resource('a'); await using b = resource('b'); throw 'failed' }
    export default work().catch((error) => [...log, error])`
  assert.deepEqual(await builtValue(libraryProject(t, { 'main.js': main })), ['b', 'a', 'failed'])
})

test('standard decorators run in dev and build', async (t) => {
  const main = `const log: string[] = []
    const twice = (method: Function, { name }) => (log.push(name), function (this: unknown) { return 2 * method.call(this) })
    const plusOne = () => (initial: number) => initial + 1
    const named = (value: Function, { addInitializer }) => addInitializer(() => log.push(value.name))
    @named export class Shape {
      @plusOne size = 1
      accessor color = 'red'
      @twice area(): number { return this.size }
    }
    export default [new Shape().area(), new Shape().color, log]`
  const files = { 'main.ts': main, 'tsconfig.json': { compilerOptions: { target: 'es2020' } } }
  const project = libraryProject(t, files, {
    main: 'main.ts',
    build: `target: 'es2020', sourcemap: true, minify: false`,
  })
  const expected = [4, 'red', ['area', 'Shape']]
  assert.deepEqual(await builtValue(project), expected)
  assert.deepEqual(await devValue(project, '/main.ts'), expected)
})

test('standard decorators run in plain JavaScript too', async (t) => {
  const main = `const fixed = () => () => 2\nclass A { @fixed size = 1 }\nexport default new A().size`
  const project = libraryProject(t, { 'main.js': main })
  assert.deepEqual([await builtValue(project), await devValue(project, '/main.js')], [2, 2])
})

test('experimental decorators follow the tsconfig', async (t) => {
  const main = `const log: unknown[] = []
    const note = (_target: object, key?: string, more?: unknown) => void log.push([key ?? 'class', typeof more])
    @note class A { @note field = 1; @note method(@note value: number) {} }
    export default log`
  const files = { 'main.ts': main, 'tsconfig.json': { compilerOptions: { experimentalDecorators: true } } }
  const expected = [
    ['field', 'undefined'],
    ['method', 'number'],
    ['method', 'object'],
    ['class', 'undefined'],
  ]
  assert.deepEqual(await builtValue(libraryProject(t, files, { main: 'main.ts' })), expected)
})

for (const stringify of [true, false]) {
  test(`JSON keeps odd keys, with stringify: ${stringify}`, async (t) => {
    const json =
      '{ "a": 0, "JSON": [1], "b-c": "x , y", "class": {"__proto__": {"p": 1}}, "__proto__": 2, "a": {"z": 1e3} }'
    const main = `import all, { a } from './data.json'; import list from './list.json'; import required from './dep.cjs'
      export default [all, a, list, required]`
    const files = {
      'main.js': main,
      'data.json': json,
      'list.json': ' [1] ',
      'dep.cjs': `module.exports = require('./list.json')`,
    }
    const project = libraryProject(t, files, { config: `json: { stringify: ${stringify} }` })
    assert.deepEqual(await builtValue(project), [JSON.parse(json), { z: 1000 }, [1], [1]])
  })
}

test('env values and defines reach the build', async (t) => {
  const files = {
    '.env': 'VITE_A=a',
    'main.js':
      'export default [import.meta.env.VITE_A, import.meta.env.OWN, import.meta.env.NONE ?? 0, DATA, { ...import.meta.env }.MODE]',
  }
  const project = libraryProject(t, files, {
    config: `define: { DATA: { list: [1] }, 'import.meta.env.OWN': '1 + 1' }`,
  })
  assert.deepEqual(await builtValue(project), ['a', 2, 0, { list: [1] }, 'production'])
})

test('a top-level `for await` makes a module of a file with no imports or exports', async (t) => {
  const project = libraryProject(t, {
    'loop.js': 'for await (const value of [Promise.resolve(7)]) globalThis.seen = value',
    'main.js': `import './loop.js'; export default globalThis.seen`,
  })
  assert.equal(await builtValue(project), 7)
})
