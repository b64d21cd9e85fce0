import assert from 'node:assert/strict'
import fs from 'node:fs'
import path from 'node:path'
import { build } from 'vivace'
import { createProject, html } from '../support/index.mjs'

export const config = (word = 'one', define = 1) => `export default {
  define: { __NUMBER__: ${define} },
  build: { sourcemap: true },
  plugins: [{ name: 'word', transform: { filter: { code: 'WORD' }, handler: (code) => ({ code: code.replace('WORD', '${word}'), map: null }) } }],
}`

export const createApp = (t, files = {}) =>
  createProject(t, {
    'index.html': html('/src/main.ts'),
    'vite.config.js': config(),
    'tsconfig.json': { compilerOptions: { useDefineForClassFields: true } },
    '.env': 'VITE_NAME=first',
    'src/main.ts': `import './style.css'; import { shared } from './shared'; import kit from 'kit'
      class Fields { declared?: number }
      console.log(shared, kit, new Fields(), __NUMBER__, import.meta.env.VITE_NAME, import.meta.glob('./parts/*.ts', { eager: true }))
      import('./lazy.ts').then(console.log)`,
    'src/style.css': 'body { margin: 1px }',
    'src/shared.ts': `export const shared: string = 'shared 0'`,
    'src/lazy.ts': `export { shared } from './shared'; export const word: string = 'WORD'`,
    'src/parts/first.ts': 'export default 0',
    'node_modules/kit/package.json': { name: 'kit', type: 'module', main: 'a.js' },
    'node_modules/kit/a.js': `import './effect.js'; export default 'kit a'`,
    'node_modules/kit/b.js': `export default 'kit b'`,
    'node_modules/kit/effect.js': 'globalThis.effect = 1',
    ...files,
  })

/** Builds in this process, and gives each file's text by its name. */
export async function filesOf(root, options = {}) {
  const { output } = await build({ root, logLevel: 'silent', build: { write: false, ...options } })
  return Object.fromEntries(output.map((file) => [file.fileName, String(file.code ?? file.source)]))
}

export async function assertWarmEqualsCold(root, message) {
  assert.deepEqual(await filesOf(root), await filesOf(root, { cache: false }), message)
}

export function segmentsOf(root) {
  const folder = path.join(root, 'node_modules/.vite')
  const names = fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true }) : []
  return names
    .filter((name) => name.endsWith('.segment'))
    .map((name) => path.join(folder, name))
    .sort()
}
