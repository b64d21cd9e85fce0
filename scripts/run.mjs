import { spawnSync } from 'node:child_process'
import { createRequire } from 'node:module'
import path from 'node:path'

export const root = path.dirname(import.meta.dirname)

/** Runs a command to its end, and exits if it fails. It prints to stderr, as `npm pack` keeps stdout for its result. */
export function run(command, args, options = {}) {
  // npm and npx are batch files on Windows.
  const shell = process.platform === 'win32' && /^np[mx]$/.test(command)
  const result = spawnSync(command, args, { cwd: root, stdio: ['inherit', 2, 2], encoding: 'utf8', shell, ...options })
  if (result.error?.code === 'ENOENT') {
    console.error(`\`${command}\` was not found. Building Vivace takes Node 20.19 and Rust 1.95, or later ones.`)
  } else if (result.error) console.error(`\`${command}\` could not be started: ${result.error.message}`)
  if (result.status !== 0) process.exit(result.status ?? 1)
  return result.stdout
}

/** Runs the command of one of this repository's dependencies. */
export function runTool(name, bin, args, options) {
  const require = createRequire(import.meta.url)
  const manifest = require.resolve(`${name}/package.json`)
  return run(process.execPath, [path.resolve(manifest, '..', require(manifest).bin[bin]), ...args], options)
}
