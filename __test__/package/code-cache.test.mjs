import assert from 'node:assert/strict'
import fs from 'node:fs'
import path from 'node:path'
import { test } from 'node:test'
import { createProject, html, repository } from '../support/index.mjs'

/** A project with a copy of the package and a temporary folder of its own. */
function isolated(t) {
  const project = createProject(t, { 'index.html': html(), 'main.js': '', 'tmp/.keep': '' })
  for (const name of ['package.json', 'bin', 'vite/dist/node']) {
    fs.cpSync(path.join(repository, name), project.path('copy', name), { recursive: true })
  }
  for (const name of ['node_modules', 'vite/dist/native']) {
    fs.symlinkSync(path.join(repository, name), project.path('copy', name), 'junction')
  }
  const temporary = { TMPDIR: project.path('tmp'), TEMP: project.path('tmp') }
  const build = async (env) => (await project.node(['copy/bin/vite.js', 'build'], { ...temporary, ...env })).output
  const caches = () => project.list('tmp').filter((file) => file.startsWith('vivace-code-'))
  return { project, build, caches, cacheFile: () => project.path('tmp', caches()[0]) }
}

test('bytecode is written once, and again if it is damaged', async (t) => {
  const { build, cacheFile } = isolated(t)
  const version = () => fs.statSync(cacheFile(), { bigint: true }).mtimeNs
  await build()
  const first = version()
  await build()
  assert.equal(version(), first)

  const whole = fs.readFileSync(cacheFile())
  const flipped = whole.map((byte, index) => (index > whole.length / 2 ? ~byte : byte))
  for (const damaged of [flipped, whole.subarray(0, 2)]) {
    fs.writeFileSync(cacheFile(), damaged)
    assert.match(await build(), /built in/)
    assert.notDeepEqual(fs.readFileSync(cacheFile()), damaged)
  }
})

test('a patch to the package takes effect though it keeps the length', async (t) => {
  const { project, build } = isolated(t)
  await build()
  project.edit('copy/vite/dist/node/shim.js', 'modules transformed', 'MODULES TRANSFORMED')
  assert.match(await build(), /MODULES TRANSFORMED/)
})

test('NODE_DISABLE_COMPILE_CACHE turns it off', async (t) => {
  const { build, caches } = isolated(t)
  await build({ NODE_DISABLE_COMPILE_CACHE: '1' })
  assert.deepEqual(caches(), [])
})

test('a folder that others can write to is not used', { skip: !process.getuid }, async (t) => {
  const { project, build, caches } = isolated(t)
  const folder = project.path(`tmp/vivace-code-${process.getuid()}`)
  fs.mkdirSync(folder)
  fs.chmodSync(folder, 0o777)
  await build()
  assert.deepEqual(caches(), [])
})

test('require and import give one instance, and one module runner', async (t) => {
  const project = createProject(t, {
    'same.mjs': `import { createRequire } from 'node:module'
      const [vite, { ModuleRunner }] = await Promise.all([import('vite'), import('vite/module-runner')])
      const server = await vite.createServer({ server: { middlewareMode: true, ws: false, watch: null } })
      const required = createRequire(import.meta.url)('vite')
      console.log(required.DevEnvironment === vite.DevEnvironment, server.environments.ssr.runner instanceof ModuleRunner)
      await server.close()`,
  })
  assert.equal((await project.node(['same.mjs'])).stdout, 'true true\n')
})
