// Emits the published declarations into vite/dist/types.
import fs from 'node:fs'
import path from 'node:path'
import { root, runTool } from './run.mjs'

const sources = path.join(root, 'packages')
const folder = path.join(root, 'vite/dist/types')

fs.rmSync(folder, { recursive: true, force: true })
// Checking is the lint's job. An install from git has no lockfile, and must not fail on newer types of a dependency.
const emit = ['--noEmit', 'false', '--noCheck', '--declaration', '--emitDeclarationOnly', '--stripInternal']
runTool('typescript', 'tsc', [...emit, '--rootDir', sources, '--outDir', folder])

/** Points a relative import at the declarations as they lie in the package, in a form that every resolver follows. */
function relocate(specifier, file) {
  const target = path.resolve(sources, path.dirname(file), specifier)
  const moved = target.startsWith(sources + path.sep) ? specifier : path.relative(path.join(folder, file, '..'), target)
  return moved.replaceAll(path.sep, '/').replace(/(\.d)?\.ts$/, '.js')
}

for (const file of fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.d.ts'))) {
  const text = fs.readFileSync(path.join(folder, file), 'utf8')
  const imports = /(?<=(?:from |import[ (])['"])\.[^'"]+/g
  fs.writeFileSync(
    path.join(folder, file),
    text.replace(imports, (specifier) => relocate(specifier, file)),
  )
}
