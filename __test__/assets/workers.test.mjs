import assert from 'node:assert/strict'
import { test } from 'node:test'
import { inBothModes, svg } from '../html/modes.mjs'
import { createProject, html } from '../support/index.mjs'

const ASK = `const ask = (worker, data) => new Promise((resolve) => { worker.onmessage = (event) => resolve(event.data); worker.postMessage(data) });`

const files = {
  'index.html': html(),
  'big.svg': svg(1, 5000),
  'lazy.ts': 'export const twice = (n: number) => n * 2',
  'plain.ts': `import url from './big.svg'
    onmessage = async ({ data }: MessageEvent) => postMessage([(await import('./lazy')).twice(data), __SIDE__, (await fetch(url)).ok])`,
  'alone.js': `onmessage = ({ data }) => postMessage(data + ' é ' + self.name)`,
  'shared.js': 'onconnect = ({ ports: [port] }) => (port.onmessage = ({ data }) => port.postMessage(-data))',
  'classic.js': `onmessage = () => postMessage(__SIDE__)`,
  'nested.js': `import Inner from './plain.ts?worker'; ${ASK} onmessage = async ({ data }) => postMessage(await ask(new Inner(), data))`,
  'again.js': `${ASK} onmessage = async ({ data }) =>
    postMessage(data ? 1 + (await ask(new Worker(new URL('./again.js', import.meta.url), { type: 'module' }), data - 1)) : 0)`,
  'unused.js': `postMessage('NEVER_STARTED')`,
  'main.js': `import Plain from './plain.ts?worker'; import Inline from './alone.js?worker&inline'; import url from './alone.js?worker&url'
    import Shared from './shared.js?sharedworker'
    import Nested from './nested.js?worker'; import Again from './again.js?worker'; import Unused from './unused.js?worker'
    ${ASK} const options = window.options ?? {}
    window.result = await Promise.all([
      ask(new Plain(), 1), ask(new Inline({ name: 'a' }), 2), ask(new Worker(url, { type: 'module', name: 'b' }), 3),
      ask(new Shared().port, 4), ask(new Nested(), 6), ask(new Again(), 2),
      ask(new Worker(new URL('./classic.js', import.meta.url))), ask(new Worker(new URL('./classic', import.meta.url), options)),
    ])`,
}

const expected = [[2, 'side', true], '2 é a', '3 é b', -4, [12, 'side', true], 2, 'side', 'side']

for (const format of ['iife', 'es']) {
  test(`workers of every kind run, bundled as ${format}`, async (t) => {
    const config = `export default { base: './', define: { __SIDE__: '"side"' }, worker: { format: '${format}' } }`
    const project = createProject(t, { ...files, 'vite.config.js': config })
    await inBothModes(t, project, (result) => assert.deepEqual(result, expected))
    assert.equal(project.list().filter((file) => /plain-|big-/.test(file)).length, 2)
    assert.ok(!project.list().some((file) => project.read(`dist/${file}`).includes('NEVER_STARTED')))
  })
}

test('workers that start each other fail the build by name', async (t) => {
  const start = (name) => `import W from './${name}.js?worker'; new W()`
  const project = createProject(t, {
    'index.html': html(),
    'main.js': start('a'),
    'a.js': start('b'),
    'b.js': start('a'),
  })
  const { code, output } = await project.vite(['build'])
  assert.notEqual(code, 0)
  assert.match(output, /a\.js -> b\.js -> a\.js/)
})

test('a package finds its own worker and files, pre-bundled or built', async (t) => {
  const project = createProject(t, {
    'index.html': html(),
    'node_modules/tool/package.json': { name: 'tool', version: '1.0.0', type: 'module', main: 'lib/index.js' },
    'node_modules/tool/data.bin': 'data',
    'node_modules/tool/lib/job.js': `import word from './word.js'; onmessage = () => postMessage(word)`,
    'node_modules/tool/lib/word.js': `export default 'word'`,
    'node_modules/tool/lib/index.js': `export const start = () => new Worker(new URL('./job.js', import.meta.url), { type: 'module' })
      export const data = new URL('../data.bin', import.meta.url)`,
    'main.js': `import { start, data } from 'tool'; import Job from 'tool/lib/job.js?worker'; ${ASK}
      window.result = [await ask(start()), await ask(new Job()), await (await fetch(data)).text()]`,
  })
  await inBothModes(t, project, (result) => assert.deepEqual(result, ['word', 'word', 'data']))
})

test('a plugin may supply a worker that has no file', async (t) => {
  const project = createProject(t, {
    'index.html': html(),
    'main.js': `${ASK} window.result = await ask(new Worker(new URL('made:echo.js', import.meta.url), { type: 'module' }), 5)`,
    'vite.config.js': `const maker = () => ({
      name: 'maker',
      resolveId: (id) => (id.includes('made:') ? id : null),
      load: (id) => (id.includes('made:') ? 'onmessage = ({ data }) => postMessage(data)' : null),
    })
    export default { plugins: [maker()], worker: { plugins: () => [maker()] } }`,
  })
  await inBothModes(t, project, (result) => assert.equal(result, 5))
})
