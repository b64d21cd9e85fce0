// Compiles both addons into vite/dist/native. Arguments go to cargo in place of `--release`.
import fs from 'node:fs'
import path from 'node:path'
import { root, run } from './run.mjs'

const ADDONS = { vivace_napi: 'vivace.node', vivace_napi_legacy: 'vivace-legacy.node' }
const folder = path.join(root, 'vite/dist/native')
const flags = process.argv.length > 2 ? process.argv.slice(2) : ['--release']

// Cargo says where its artifacts are, whatever the profile, target and CARGO_TARGET_DIR.
const messages = run(
  'cargo',
  ['build', '--workspace', '--locked', '--message-format=json-render-diagnostics', ...flags],
  {
    stdio: ['ignore', 'pipe', 2],
    maxBuffer: Infinity,
  },
)

fs.mkdirSync(folder, { recursive: true })
for (const line of messages.trim().split('\n')) {
  const { reason, target, filenames } = JSON.parse(line)
  if (reason !== 'compiler-artifact' || !ADDONS[target.name]) continue
  const destination = path.join(folder, ADDONS[target.name])
  // Writing over a library would crash the processes that have it loaded.
  fs.rmSync(destination, { force: true })
  fs.copyFileSync(
    filenames.find((file) => /\.(so|dylib|dll)$/.test(file)),
    destination,
  )
}
