// Two folders with the same packages and apps: `vite` holds the peers, and `vivace` has this checkout as its `vite`.
import fs from 'node:fs'
import path from 'node:path'
import { root, run } from '../scripts/run.mjs'
import { PROBE } from './apps/common.mjs'

export const remove = (target) => fs.rmSync(target, { recursive: true, force: true })

function write(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true })
  fs.writeFileSync(file, text)
}

/** Copies a folder with hard links. Symbolic links would lead plugins back to the other side's `vite`. */
function linkTree(from, to) {
  fs.mkdirSync(to, { recursive: true })
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [path.join(from, entry.name), path.join(to, entry.name)]
    if (entry.isDirectory()) linkTree(source, target)
    else if (entry.isFile()) fs.linkSync(source, target)
  }
}

export function installPackages(workspace) {
  const manifest = fs.readFileSync(path.join(root, 'bench/package.json'), 'utf8')
  const [peers, ours, stamp] = ['vite', 'vivace', 'installed.json'].map((name) => path.join(workspace, name))
  if (!fs.existsSync(stamp) || fs.readFileSync(stamp, 'utf8') !== manifest) {
    for (const side of [peers, ours]) write(path.join(side, 'package.json'), manifest)
    run('npm', ['install', '--no-audit', '--no-fund'], { cwd: peers })
    remove(path.join(ours, 'node_modules'))
    linkTree(path.join(peers, 'node_modules'), path.join(ours, 'node_modules'))
    write(stamp, manifest)
  }
  const installed = path.join(ours, 'node_modules/vite')
  remove(installed)
  for (const name of ['package.json', 'bin', 'vite'].filter((each) => fs.existsSync(path.join(root, each)))) {
    fs.cpSync(path.join(root, name), path.join(installed, name), { recursive: true })
  }
  fs.symlinkSync(path.join(root, 'node_modules'), path.join(installed, 'node_modules'), 'junction')
}

/** Writes an app as a package of its own, so that its caches lie in its own node_modules. */
export function generateApp(workspace, side, app) {
  const folder = path.join(workspace, side, app.name)
  remove(folder)
  write(path.join(folder, 'package.json'), JSON.stringify({ name: app.name, private: true, type: 'module' }))
  for (const [file, text] of Object.entries(app.files)) write(path.join(folder, file), text)
}

let editions = 0

/** Changes the text of the app's `#probe`, and gives an expression that tells when a page shows the change. */
export function editApp(folder, app) {
  const text = `edition-${++editions}`
  write(path.join(folder, app.edited), app.files[app.edited].replace(PROBE, text))
  return `document.getElementById('probe')?.textContent === '${text}'`
}

export function clearCaches(folder) {
  for (const name of ['node_modules', 'dist']) remove(path.join(folder, name))
}
