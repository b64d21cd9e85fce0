import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { createProject, installed } from '../support/index.mjs'

/** Builds `main.js` as a library, with these further options, and gives what running it prints. */
async function buildAndRun(project, options = '') {
  project.write(
    'vite.config.js',
    `export default { build: { lib: { entry: 'main.js', formats: ['es'], fileName: 'main' } }, ${options} }`,
  )
  const { output } = await project.build()
  return { output, printed: (await project.node(['dist/main.js'])).stdout.trim() }
}

test('aliases match whole segments and expand the groups of a regular expression', async (t) => {
  const project = createProject(t, {
    'main.js': `import a from 'lib/a'; import b from 'library'; import c from 'icon:big/c'; console.log(a, b, c)`,
    'src/a.js': `export default 'segment'`,
    'src/c-big$.js': `export default 'groups'`,
    ...installed('library', { type: 'module' }, { 'index.js': `export default 'package'` }),
  })
  const alias = `[{ find: 'lib', replacement: '/src' }, { find: /^icons?:(\\w+)\\/(?<name>.*)/, replacement: '/src/$<name>-$1$$' }]`
  assert.equal((await buildAndRun(project, `resolve: { alias: ${alias} }`)).printed, 'segment package groups')
})

test('sideEffects drops unused files, also below a manifest that only sets the type', async (t) => {
  const project = createProject(t, {
    'main.js': `import 'p/esm/pure.js'; import 'p/esm/setup.js'`,
    ...installed(
      'p',
      { sideEffects: ['setup.js'] },
      {
        'esm/package.json': { type: 'module' },
        'esm/pure.js': `console.log('pure')`,
        'esm/setup.js': `console.log('setup')`,
      },
    ),
  })
  assert.equal((await buildAndRun(project)).printed, 'setup')
})

test("Node's modules are empty in a browser build, and a missing optional peer throws when it is used", async (t) => {
  const peers = { peerDependencies: { extra: '*' }, peerDependenciesMeta: { extra: { optional: true } } }
  const project = createProject(t, {
    'main.js': `import { readFileSync } from 'node:fs'; import reason from 'p'; console.log(typeof readFileSync, reason)`,
    ...installed('p', peers, {
      'index.js': `try { require('extra') } catch (error) { module.exports = error.message }`,
    }),
  })
  const { output, printed } = await buildAndRun(project)
  assert.match(output, /"node:fs" has been externalized for browser compatibility/)
  assert.equal(printed, 'undefined Could not resolve "extra" imported by "p". Is it installed?')
})

test('a server build leaves installed packages to Node, spelled so that Node finds them', async (t) => {
  const esm = (name, file = 'index.js') =>
    installed(name, { type: 'module' }, { [file]: `export default 'BODY_${name}'` })
  const project = createProject(t, {
    'vite.config.js': `export default { ssr: { noExternal: ['@ui/*'] } }`,
    'main.js': `import a from 'plain/deep'; import b from '@ui/kit'; import c from 'linked'; console.log(a, b, c)`,
    'linked/index.js': `export default 'BODY_linked'`,
    ...esm('plain', 'deep/index.js'),
    ...esm('@ui/kit'),
  })
  fs.symlinkSync(project.path('linked'), project.path('node_modules/linked'), 'junction')
  await project.build(['--ssr', 'main.js'])
  assert.deepEqual(project.read('dist/main.js').match(/BODY_[\w@/]+/g), ['BODY_@ui/kit', 'BODY_linked'])
  assert.equal((await project.node(['dist/main.js'])).stdout.trim(), 'BODY_plain BODY_@ui/kit BODY_linked')
})

test('an import that differs from its file only in letter case says so', async (t) => {
  const project = createProject(t, { 'main.js': `import './widgets/button'`, 'Widgets/Button.ts': '' })
  if (project.exists('widgets')) return t.skip('this file system ignores case')
  await assert.rejects(buildAndRun(project), /Widgets\/Button\.ts" differs only in letter case/)
})
