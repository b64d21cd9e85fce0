import assert from 'node:assert/strict'
import fs from 'node:fs'
import path from 'node:path'
import { test } from 'node:test'
import { createProject, repository } from '../support/index.mjs'

const app = `import logo from './logo.svg'
import names from './a.module.css'
import Job from './job?worker'
import './a.css'

export const texts: string[] = [logo, names.card, import.meta.env.MODE, import.meta.env.VITE_TITLE]
export const job: Worker = new Job({ name: 'job' })
export const lazy: Promise<unknown> = import.meta.glob('./*.ts').a()
export const typed: Promise<{ n: 1 }> = import.meta.glob<{ n: 1 }>('./*.ts').a()
export const eager: { n: 1 } = import.meta.glob<{ n: 1 }>('./*.ts', { eager: true }).a
export const raw: string = import.meta.glob('./*.ts', { eager: true, query: '?raw', import: 'default' }).a
import.meta.hot?.on('vite:beforeUpdate', ({ updates }) => updates.length)
addEventListener('vite:preloadError', ({ payload }) => payload.message)
// @ts-expect-error
export const undeclared = import.meta.env.VITE_TYPO
`

const config = `import { defineConfig, mergeConfig, type Plugin, type Rollup, type UserConfig } from 'vite'
import legacy from 'vite/legacy'
import type { ModuleRunner } from 'vite/module-runner'

// As test runners and frameworks extend the config.
declare module 'vite' {
  interface UserConfig { test?: { globals: boolean } }
  interface Plugin<Api> { configureTests?: () => void }
}

export const run = (runner: ModuleRunner) => runner.import('/a')
const size = (chunk: Rollup.OutputChunk): number => chunk.code.length
const plugin: Plugin = {
  name: 'typed',
  configureTests() {},
  config: (config) => ({ test: config.test }),
  configResolved: (config) => void config.test?.globals,
  configureServer: (server) => void server.middlewares.use((request, response) => response.end(request.url)),
  hotUpdate: ({ server }) => server.ws.on('connection', (socket, { url }) => socket.on('close', () => socket.send(url))),
  generateBundle: (_, bundle) => Object.values(bundle).forEach((file) => file.type === 'chunk' && size(file)),
}
// @ts-expect-error
export const wrong: UserConfig = { server: { port: 'eighty' } }
export default mergeConfig(defineConfig({ plugins: [plugin, legacy()], test: { globals: true } }), {})
`

for (const module of ['preserve', 'nodenext']) {
  test(`an app and its config check against the declarations, with module ${module}`, async (t) => {
    const compilerOptions = { strict: true, noEmit: true, module, target: 'es2022', types: ['vite/client', 'node'] }
    const files = {
      'tsconfig.json': { compilerOptions, include: ['*.ts'] },
      'env.d.ts':
        'interface ViteTypeOptions { strictImportMetaEnv: unknown }\ninterface ImportMetaEnv { VITE_TITLE: string }',
      'main.ts': app,
      'vite.config.ts': config,
    }
    const project = createProject(t, files, { packages: ['typescript', '@types/node'] })
    assert.equal((await project.node(['node_modules/typescript/bin/tsc'])).output, '')
  })
}

test('the declarations import only packages that are installed with Vivace, and bring their types', () => {
  const { dependencies, exports } = JSON.parse(fs.readFileSync(path.join(repository, 'package.json'), 'utf8'))
  const entries = Object.values(exports).filter((entry) => entry.default)
  const files = new Set(entries.map(({ types }) => path.join(repository, types)))
  const packages = new Set()
  for (const file of files) {
    for (const [, name] of fs
      .readFileSync(file, 'utf8')
      .matchAll(/^(?![ /]*\*).*(?:from |import\()['"]([^'"]+)['"]/gm)) {
      if (name[0] === '.') files.add(path.resolve(file, '..', name.replace(/\.js$/, '.d.ts')))
      else if (!name.startsWith('node:')) packages.add(name)
    }
  }
  const needsTypes = (name) => fs.existsSync(path.join(repository, 'node_modules/@types', name))
  assert.ok(packages.has('postcss'))
  assert.deepEqual(
    [...packages].filter((name) => !dependencies[name] || needsTypes(name)),
    [],
  )
})
