// Turns a checkout into the packages to publish. The argument is a folder with each platform's addons in a
// subfolder of its name. They move to npm/, and the main package depends on those in place of holding any.
import fs from 'node:fs'
import path from 'node:path'
import { root } from './run.mjs'

function editManifest(folder, changes) {
  const file = path.join(folder, 'package.json')
  const manifest = { ...JSON.parse(fs.readFileSync(file, 'utf8')), ...changes }
  fs.writeFileSync(file, `${JSON.stringify(manifest, null, 2)}\n`)
  return manifest
}

// The registry accepts a workflow's package only if it names the workflow's repository.
const { GITHUB_SERVER_URL: server, GITHUB_REPOSITORY: slug } = process.env
const origin = slug && { repository: { type: 'git', url: `git+${server}/${slug}.git` } }

const { version } = editManifest(root, origin)
const optionalDependencies = {}
for (const platform of fs.readdirSync(path.join(root, 'npm'))) {
  const folder = path.join(root, 'npm', platform)
  const { name, files } = editManifest(folder, { version, ...origin })
  fs.copyFileSync(path.join(root, 'LICENSE'), path.join(folder, 'LICENSE'))
  for (const file of files) fs.copyFileSync(path.resolve(process.argv[2], platform, file), path.join(folder, file))
  optionalDependencies[name] = version
}
fs.rmSync(path.join(root, 'vite/dist/native'), { recursive: true, force: true })
editManifest(root, { optionalDependencies, scripts: undefined, devDependencies: undefined })
