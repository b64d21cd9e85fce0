// Bundles the TypeScript packages into vite/dist, the path that plugins look for.
//
// Node spends more on loading a hundred chunks than on parsing them, so the Node side is one file, shim.js. In it a
// module runs, and requires what it imports, only when it is first needed. Each entry of the package is a facade on it.
import fs from 'node:fs'
import path from 'node:path'
import { build } from 'esbuild'
import { root } from './run.mjs'

const dist = path.join(root, 'vite/dist')
const common = { absWorkingDir: root, bundle: true, format: 'esm', logLevel: 'error' }
const forNode = { ...common, platform: 'node', target: 'node20.19', packages: 'external' }
const NODE_ENTRIES = ['index', 'cli', 'internal', 'native', 'legacy', 'webpack-compat']
const sourceOf = (name) => `./packages/node/src/${name}.ts`

/** `vite` and `vite/module-runner` have to share one copy of the runner's classes. */
const sharedRunner = {
  name: 'shared-runner',
  setup: ({ onResolve }) =>
    onResolve({ filter: /module-runner\/src\/index\.ts$/ }, () => ({ path: './module-runner.js', external: true })),
}

/** An `import` statement would rise to the top of the file, and load the server's libraries for a build. */
const lazyPackages = {
  name: 'lazy-packages',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[@a-z]/ }, ({ path: name, kind }) =>
      kind === 'import-statement' ? { path: name, namespace: 'lazy' } : undefined,
    )
    onLoad({ filter: /./, namespace: 'lazy' }, ({ path: name }) => ({
      contents: `module.exports = require('${name}')`,
      resolveDir: root,
    }))
  },
}

function buildShim() {
  const loaders = NODE_ENTRIES.map((name) => `'${name}': () => require('${sourceOf(name)}')`)
  return build({
    ...forNode,
    stdin: { contents: `export default { ${loaders.join(', ')} }`, resolveDir: root },
    outfile: path.join(dist, 'node/shim.js'),
    banner: {
      js: `import { createRequire as __requireFrom } from 'node:module'\nconst require = __requireFrom(import.meta.url)`,
    },
    plugins: [sharedRunner, lazyPackages],
  })
}

async function buildFacades() {
  const entryPoints = NODE_ENTRIES.map(sourceOf)
  const { metafile } = await build({
    ...forNode,
    entryPoints,
    outdir: dist,
    splitting: true,
    write: false,
    metafile: true,
  })
  for (const name of NODE_ENTRIES) {
    const { exports } = Object.values(metafile.outputs).find(({ entryPoint }) => `./${entryPoint}` === sourceOf(name))
    const lines = exports.map((key) =>
      key === 'default' ? 'export default entry.default' : `export const ${key} = entry.${key}`,
    )
    const facade = [`import load from './shim.js'`, `const entry = load['${name}']()`, ...lines, '']
    fs.writeFileSync(path.join(dist, `node/${name}.js`), facade.join('\n'))
  }
}

fs.rmSync(path.join(dist, 'node'), { recursive: true, force: true })
fs.mkdirSync(path.join(dist, 'node'), { recursive: true })
await Promise.all([
  buildShim(),
  buildFacades(),
  build({
    ...common,
    entryPoints: ['./packages/module-runner/src/index.ts'],
    outfile: path.join(dist, 'node/module-runner.js'),
    platform: 'neutral',
    target: 'es2022',
    external: ['node:*'],
  }),
  build({
    ...common,
    entryPoints: ['client', 'env', 'packs'].map((name) => `./packages/client/src/${name}.ts`),
    outdir: path.join(dist, 'client'),
    outExtension: { '.js': '.mjs' },
    target: 'es2020',
    external: ['@vite/env'],
  }),
])
