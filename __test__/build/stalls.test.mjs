import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { createProject, html } from '../support/index.mjs'

const never = '() => new Promise(() => {})'
const app = { 'index.html': html(), 'main.js': `import './other.js'`, 'other.js': `console.log('one')` }
const buildWith = async (t, plugins) => {
  const project = createProject(t, { ...app, 'vite.config.js': `export default { plugins: [${plugins}] }` })
  project.write('dist/earlier.txt', 'earlier')
  return { project, ...(await project.vite(['build'])) }
}

// Each waits out the same few seconds of grace.
describe('a promise that never settles', { concurrency: true }, () => {
  for (const hook of ['config', 'buildStart', 'transform', 'renderChunk', 'closeBundle']) {
    test(`in ${hook} fails the build, which names the plugin and the hook`, async (t) => {
      const { project, code, stderr } = await buildWith(t, `{ name: 'stuck', ${hook}: ${never} }`)
      assert.match(stderr, new RegExp(`The "${hook}" hook of the plugin "stuck" returned a promise that never settles`))
      assert.deepEqual([code, project.list()], [1, ['earlier.txt']])
    })
  }

  test('is blamed on its own hook, not on one that waits for it', async (t) => {
    const { stderr } = await buildWith(
      t,
      `{ name: 'waiting', async buildStart() { await this.resolve('virtual:slow') } },
       { name: 'stuck', resolveId: { filter: { id: /^virtual:/ }, handler: ${never} } }`,
    )
    assert.match(stderr, /"resolveId" hook of the plugin "stuck"/)
    assert.doesNotMatch(stderr, /"waiting"/)
  })

  test('among the plugins fails the command', async (t) => {
    const { code, stderr } = await buildWith(t, `(${never})()`)
    assert.equal(code, 1)
    assert.match(stderr, /NEVER_SETTLED/)
  })

  test('is not mistaken for one that waits on an unreferenced timer', async (t) => {
    const { code } = await buildWith(
      t,
      `{ name: 'slow', load: () => new Promise((done) => setTimeout(done, 100).unref()) }`,
    )
    assert.equal(code, 0)
  })
})
