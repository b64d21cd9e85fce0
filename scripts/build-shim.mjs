// Bundles the TypeScript packages into vite/dist, the path that plugins look for.
import fs from 'node:fs'
import path from 'node:path'
import { build } from 'esbuild'
import { root } from './run.mjs'

const dist = path.join(root, 'vite/dist')
const common = { absWorkingDir: root, bundle: true, format: 'esm', logLevel: 'error' }
const NODE_ENTRIES = ['index', 'cli', 'internal', 'native', 'legacy', 'webpack-compat']

/** `vite` and `vite/module-runner` have to share one copy of the runner's classes. */
const sharedRunner = {
  name: 'shared-runner',
  setup: ({ onResolve }) =>
    onResolve({ filter: /module-runner\/src\/index\.ts$/ }, () => ({ path: './module-runner.js', external: true })),
}

fs.rmSync(path.join(dist, 'node'), { recursive: true, force: true })
const results = await Promise.allSettled([
  build({
    ...common,
    entryPoints: NODE_ENTRIES.map((name) => `./packages/node/src/${name}.ts`),
    outdir: path.join(dist, 'node'),
    platform: 'node',
    target: 'node20.19',
    packages: 'external',
    splitting: true,
    plugins: [sharedRunner],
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
    target: 'es2020',
    external: ['@vite/env'],
  }),
])
process.exitCode = results.some(({ status }) => status === 'rejected') ? 1 : 0
