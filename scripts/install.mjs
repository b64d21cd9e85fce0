// Installs the locked dependencies unless they are in place. It needs no pnpm on the machine.
import fs from 'node:fs'
import path from 'node:path'
import { root, run } from './run.mjs'

const read = (file) => fs.existsSync(path.join(root, file)) && fs.readFileSync(path.join(root, file), 'utf8')

if (read('node_modules/.pnpm/lock.yaml') !== read('pnpm-lock.yaml')) {
  run('npx', [
    '--yes',
    'pnpm@10',
    'install',
    '--frozen-lockfile',
    '--ignore-scripts',
    '--config.confirmModulesPurge=false',
  ])
}
