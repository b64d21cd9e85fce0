import { build } from 'vivace'
import { createProject } from '../support/index.mjs'

/** Builds `main.js` and runs it in Node. Returns the lines that it printed, and the text of all chunks. */
export async function buildAndRun(t, files, { input = ['main.js'], output = {}, minify = true, ...options } = {}) {
  const project = createProject(t, files)
  const rolldownOptions = {
    ...options,
    input: input.map((file) => project.path(file)),
    output: { entryFileNames: '[name].js', ...output },
  }
  const built = await build({
    root: project.root,
    configFile: false,
    logLevel: 'silent',
    build: { minify, modulePreload: false, rolldownOptions },
  })
  const run = async (entry) => (await project.node([`dist/${entry}`])).stdout.trim().split('\n')
  return { lines: await run(built.output[0].fileName), run, code: built.output.map((file) => file.code).join('\n') }
}
