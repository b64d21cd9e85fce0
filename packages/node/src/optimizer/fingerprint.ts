// What a kept bundle depends on besides the files in it.
import { createHash } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { resolveAddon } from '../addon/resolve.ts'
import type { BaseEnvironment } from '../config/environment.ts'
import { DIST_DIR, ancestors, isFile } from '../paths/index.ts'

/** What package managers write on each install. Those in `node_modules` tell what is really there. */
const LOCK_FILES = [
  'node_modules/.pnpm/lock.yaml',
  'node_modules/.package-lock.json',
  'node_modules/.yarn-state.yml',
  'node_modules/.yarn-integrity',
  'bun.lock',
  'bun.lockb',
  'deno.lock',
  '.rush/temp/shrinkwrap-deps.json',
]

export function shortHash(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 8)
}

export function lockfileHash(root: string): string {
  const candidates = [...ancestors(root)].flatMap((folder) => LOCK_FILES.map((name) => path.join(folder, name)))
  const file = candidates.find(isFile)
  return shortHash(file ? fs.readFileSync(file) : '')
}

/** The value of `process.env.NODE_ENV` in bundled code, unless it is read at run time. */
export function nodeEnvOf({ config }: BaseEnvironment): string | undefined {
  return config.keepProcessEnv ? undefined : process.env.NODE_ENV || config.mode
}

export function configHash(environment: BaseEnvironment): string {
  const { config } = environment
  const { include, exclude, needsInterop, extensions, noDiscovery, rolldownOptions, esbuildOptions } =
    config.optimizeDeps
  const inputs = {
    engine: resolveAddon().stampFiles([`${DIST_DIR}/node/index.js`, `${DIST_DIR}/native/vivace.node`]),
    nodeEnv: nodeEnvOf(environment),
    root: config.root,
    resolve: config.resolve,
    legacy: config.legacy,
    assets: config.rawAssetsInclude,
    // The CLI adds its lock to the dev server, but not to `vite optimize`.
    plugins: environment.plugins.map(({ name }) => name).filter((name) => name !== 'vite:command-lock'),
    lists: [include, exclude, needsInterop, extensions].map((list) => [...new Set(list)].toSorted()),
    options: { noDiscovery, rolldownOptions, esbuildOptions },
  }
  const comparable = (key: string, value: unknown) => {
    // A plugin may hold anything, cycles included.
    if (key === 'plugins' && Array.isArray(value)) return value.flat(Infinity).map((plugin) => plugin?.name ?? plugin)
    return typeof value === 'function' || typeof value === 'bigint' || value instanceof RegExp ? String(value) : value
  }
  return shortHash(JSON.stringify(inputs, comparable))
}
