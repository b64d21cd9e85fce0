// Bundles the TypeScript packages into vite/dist, the path that plugins look for.
//
// Node spends more on loading a hundred chunks than on parsing them, so the Node side is one file, shim.js. In it a
// module runs, and requires what it imports, only when it is first needed. It is a plain script, so that load.cjs can
// keep its bytecode. Each entry of the package is a facade on that.
import fs from 'node:fs'
import path from 'node:path'
import { build } from 'esbuild'
import { root } from './run.mjs'
import { asScript, IMPORT_META } from './shim/as-script.mjs'
import { lazyImports } from './shim/lazy-imports.mjs'

const dist = path.join(root, 'vite/dist')
const common = { absWorkingDir: root, bundle: true, format: 'esm', logLevel: 'error' }
const forNode = { ...common, platform: 'node', target: 'node20.19', packages: 'external' }
const NODE_ENTRIES = ['index', 'cli', 'internal', 'native', 'legacy', 'webpack-compat']
const sourceOf = (name) => `./packages/node/src/${name}.ts`

/**
 * Every command needs the first two, and finding a package costs more than running it. magic-string, which needs the
 * codec, is an ES module, which Node cannot `require` under some flags.
 */
const BUNDLED = ['cac', 'picocolors', 'magic-string', '@jridgewell/sourcemap-codec']

function externalTarget(specifier) {
  // `vite` and `vite/module-runner` have to share one copy of the runner's classes.
  if (specifier.endsWith('module-runner/src/index.ts')) return './module-runner.js'
  if (specifier.endsWith('loader/index.ts')) return './load.cjs'
  return specifier.startsWith('.') || BUNDLED.includes(specifier) ? undefined : specifier
}

async function buildShim() {
  const loaders = NODE_ENTRIES.map((name) => `'${name}': () => require('${sourceOf(name)}')`)
  const { outputFiles, metafile } = await build({
    ...forNode,
    format: 'cjs',
    metafile: true,
    packages: 'bundle',
    stdin: { contents: `module.exports = { ${loaders.join(', ')} }`, resolveDir: root },
    define: { 'import.meta': IMPORT_META },
    write: false,
    plugins: [lazyImports(externalTarget)],
  })
  fs.writeFileSync(path.join(dist, 'node/shim.js'), asScript(outputFiles[0].text))
  const licenseOf = (name) => {
    const folder = `node_modules/${name}/`
    const file = Object.keys(metafile.inputs).find((input) => input.includes(folder))
    const license = path.resolve(root, file.slice(0, file.lastIndexOf(folder)), folder, 'LICENSE')
    return `# ${name}\n\n${fs.readFileSync(license)}`
  }
  fs.writeFileSync(path.join(dist, 'node/shim.licenses.md'), BUNDLED.map(licenseOf).join('\n'))
}

const PROVIDE_RUNNER = [`import * as runner from './module-runner.js'`, `loader.provide('./module-runner.js', runner)`]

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
    const facade = [
      `import { createRequire } from 'node:module'`,
      `const loader = createRequire(import.meta.url)('./load.cjs')`,
      ...(name === 'index' ? PROVIDE_RUNNER : []),
      `const entry = loader.loadEntry('${name}')`,
      ...lines,
      '',
    ]
    fs.writeFileSync(path.join(dist, `node/${name}.js`), facade.join('\n'))
  }
}

fs.rmSync(path.join(dist, 'node'), { recursive: true, force: true })
fs.mkdirSync(path.join(dist, 'node'), { recursive: true })
await Promise.all([
  buildShim(),
  buildFacades(),
  build({
    ...forNode,
    format: 'cjs',
    entryPoints: [sourceOf('loader/index')],
    outfile: path.join(dist, 'node/load.cjs'),
    plugins: [lazyImports((specifier) => (specifier.startsWith('.') ? undefined : specifier))],
  }),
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
    target: 'es2022',
    external: ['@vite/env'],
  }),
])
