// Bundles the TypeScript packages into vite/dist, the path that plugins look for.
import fs from 'node:fs'
import path from 'node:path'
import { build } from 'esbuild'

const root = path.dirname(import.meta.dirname)
const dist = path.join(root, 'vite/dist')
const common = { absWorkingDir: root, bundle: true, format: 'esm', logLevel: 'error' }
const present = (entries) => Object.fromEntries(Object.entries(entries).filter(([, file]) => fs.existsSync(path.join(root, file))))

fs.rmSync(path.join(dist, 'node'), { recursive: true, force: true })
const results = await Promise.allSettled([
  build({
    ...common,
    entryPoints: present(Object.fromEntries(['index', 'cli', 'internal', 'native', 'legacy', 'webpack-compat'].map((name) => [name, `packages/node/src/${name}.ts`]))),
    outdir: path.join(dist, 'node'),
    platform: 'node',
    target: 'node20.19',
    packages: 'external',
    splitting: true,
  }),
  build({ ...common, entryPoints: present({ 'module-runner': 'packages/module-runner/src/index.ts' }), outdir: path.join(dist, 'node'), platform: 'neutral', target: 'es2022', external: ['node:*'] }),
  build({
    ...common,
    entryPoints: present({ client: 'packages/client/src/client.ts', env: 'packages/client/src/env.ts' }),
    outdir: path.join(dist, 'client'),
    outExtension: { '.js': '.mjs' },
    target: 'es2020',
    external: ['@vite/env'],
  }),
])
process.exitCode = results.some(({ status }) => status === 'rejected') ? 1 : 0
