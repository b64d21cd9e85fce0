import fs from 'node:fs'
import { build } from 'vivace'

/** Builds the project without writing, and gives the first output's files by name. */
export async function buildInMemory(project, config = {}) {
  const options = { write: false, cache: false, ...config.build }
  const result = await build({ root: project.root, configFile: false, logLevel: 'silent', ...config, build: options })
  return Object.fromEntries([result].flat()[0].output.map((file) => [file.fileName, file]))
}

export const textOf = (file) => Buffer.from(file.code ?? file.source).toString()

export const chunkNamed = (files, name) =>
  Object.values(files).find((file) => file.type === 'chunk' && file.name === name)

/** Each file below a folder with its text. */
export function snapshot(project, folder = 'dist') {
  return Object.fromEntries(
    project.list(folder).map((file) => [file, fs.readFileSync(project.path(folder, file), 'utf8')]),
  )
}

/** The options for a library of `main.js` in one format. */
export const library = (format = 'es', output = {}) => ({
  lib: { entry: 'main.js', formats: [format], name: 'Lib', fileName: () => 'main.js' },
  rolldownOptions: { output },
})
