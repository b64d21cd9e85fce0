// Builds the example app with this checkout and serves it. Arguments go to `vite preview`.
import fs from 'node:fs'
import path from 'node:path'
import { root, run } from './run.mjs'

const app = path.join(root, 'examples/react')
const link = path.join(app, 'node_modules/vite')

// React comes from the repository's own node_modules, further up.
fs.mkdirSync(path.dirname(link), { recursive: true })
fs.rmSync(link, { force: true, recursive: true })
fs.symlinkSync(root, link, 'junction')

const vite = (...args) =>
  run(process.execPath, [path.join(root, 'bin/vite.js'), ...args], { cwd: app, stdio: 'inherit' })
vite('build')
vite('preview', ...process.argv.slice(2))
