import assert from 'node:assert/strict'
import { execSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { test } from 'node:test'
import * as vite from 'vivace'
import { createProject, html, repository } from '../support/index.mjs'

const { scripts, ...manifest } = JSON.parse(fs.readFileSync(path.join(repository, 'package.json'), 'utf8'))

/** Copies the published files to `folder`. Packing the checkout itself would rebuild it under the other tests. */
function stage(project, folder) {
  project.write(`${folder}/package.json`, manifest)
  for (const name of manifest.files)
    fs.cpSync(path.join(repository, name), project.path(folder, name), { recursive: true })
}

test('the tarball installs as vite, brings no other bundler, and builds an app', async (t) => {
  const project = createProject(t, { 'index.html': html('/main.ts'), 'main.ts': 'console.log((6 as number) * 7)' })
  const npm = (command) => execSync(`npm ${command}`, { cwd: project.root, encoding: 'utf8', stdio: 'pipe' }).trim()
  project.remove('node_modules')
  stage(project, 'staged')
  const tarball = npm('pack ./staged --silent')
  project.remove('staged')
  project.write('package.json', {
    type: 'module',
    scripts: { build: 'vite build' },
    devDependencies: { vite: `file:${tarball}` },
  })
  npm('install --prefer-offline --no-audit --no-fund --ignore-scripts')

  const packages = Object.keys(JSON.parse(project.read('package-lock.json')).packages)
  assert.deepEqual(
    packages.filter((name) => /\/(vite|rolldown|rollup|esbuild)$/.test(name)),
    ['node_modules/vite'],
  )
  npm('run build')
  const script = project.list().find((file) => file.endsWith('.js'))
  assert.match(project.read(`dist/${script}`), /console\.log\(42\)/)
  const entries = Object.keys(manifest.exports).filter((entry) => manifest.exports[entry].default)
  await project.node(['--eval', entries.map((entry) => `require('vite${entry.slice(1)}')`).join(';')])
})

test('without an addon, the error says how to build one', async (t) => {
  const project = createProject(t, { 'index.html': html(), 'main.js': '' })
  stage(project, 'staged')
  project.remove('staged/vite/dist/native')
  fs.symlinkSync(path.join(repository, 'node_modules'), project.path('staged/node_modules'), 'junction')
  await assert.rejects(
    project.node(['staged/bin/vite.js', 'build']),
    /no native addon that runs on \w+-\w+[^]*npm run build/,
  )
})

test('the version that the package exports is that of its manifests', () => {
  const platforms = fs.readdirSync(path.join(repository, 'npm'))
  const versions = platforms.map(
    (name) => JSON.parse(fs.readFileSync(path.join(repository, 'npm', name, 'package.json'))).version,
  )
  assert.deepEqual(new Set([manifest.version, ...versions]), new Set([vite.version]))
})

test('a staged release finds both addons in its platform package', async (t) => {
  const project = createProject(t, {
    'index.html': html(),
    'main.js': 'class A { @((method) => method) b() {} }; console.log(() => new A())',
    'vite.config.js': `export default { build: { target: 'es5' } }`,
  })
  stage(project, 'staged')
  for (const name of ['npm', 'scripts', 'LICENSE'])
    fs.cpSync(path.join(repository, name), project.path('staged', name), { recursive: true })
  const platforms = fs.readdirSync(project.path('staged/npm'))
  for (const platform of platforms) {
    const isThisOne = platform.startsWith(`${process.platform}-${process.arch}`)
    if (isThisOne)
      fs.cpSync(project.path('staged/vite/dist/native'), project.path('addons', platform), { recursive: true })
    else project.write({ [`addons/${platform}/vivace.node`]: '', [`addons/${platform}/vivace-legacy.node`]: '' })
  }
  await project.node(['staged/scripts/stage-release.mjs', 'addons'])

  const { optionalDependencies } = JSON.parse(project.read('staged/package.json'))
  assert.deepEqual(optionalDependencies, Object.fromEntries(platforms.map((name) => [`vivace-${name}`, vite.version])))
  assert.equal(project.exists('staged/vite/dist/native'), false)
  for (const name of platforms)
    fs.renameSync(project.path('staged/npm', name), project.path(`node_modules/vivace-${name}`))
  fs.symlinkSync(path.join(repository, 'node_modules'), project.path('staged/node_modules'), 'junction')
  await project.node(['staged/bin/vite.js', 'build'])
  assert.doesNotMatch(project.read(`dist/${project.list().find((file) => file.endsWith('.js'))}`), /=>|@\(/)
})
