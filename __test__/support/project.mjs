import { spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import { until } from './until.mjs'

export const repository = path.resolve(import.meta.dirname, '../..')
const cli = path.join(repository, 'bin/vite.js')

/** A page that loads one module. */
export const html = (entry = '/main.js', body = '') =>
  `<!doctype html><html><head><meta charset="utf-8"><link rel="icon" href="data:,"></head><body>${body}<script type="module" src="${entry}"></script></body></html>`

/** The files of a package in a project's node_modules. */
export function installed(name, manifest = {}, files = {}) {
  const all = { 'package.json': { name, version: '1.0.0', ...manifest }, ...files }
  return Object.fromEntries(Object.entries(all).map(([file, contents]) => [`node_modules/${name}/${file}`, contents]))
}

function launch(root, args, env) {
  // The test runner's own variables would change how a child Node process reports and which mode it builds for.
  const inherited = { ...process.env, NODE_ENV: undefined, NODE_TEST_CONTEXT: undefined, FORCE_COLOR: undefined }
  const child = spawn(process.execPath, args, { cwd: root, env: { ...inherited, NO_COLOR: '1', ...env } })
  const seen = { stdout: '', stderr: '', output: '' }
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      seen[stream] += stripVTControlCharacters(text)
      seen.output += stripVTControlCharacters(text)
    })
  }
  return { child, seen, finished: once(child, 'close').then(([code]) => ({ code, ...seen })) }
}

async function succeed(running) {
  const result = await running
  if (result.code !== 0) throw new Error(`The command exited with ${result.code}:\n${result.output}`)
  return result
}

/**
 * Writes `files` to a temporary folder in which the built package is installed as `vite`, with links to those of
 * this repository's dependencies that `packages` names. It and its processes go away when the test `t` ends.
 */
export function createProject(t, files = {}, { packages = [], name = 'app' } = {}) {
  const parent = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), 'vivace-')))
  const root = path.join(parent, name)
  const running = []
  const at = (...file) => path.join(root, ...file)
  const run = (args, env) => {
    running.push(launch(root, args, env))
    return running.at(-1)
  }
  t.after(async () => {
    for (const { child } of running) child.kill('SIGKILL')
    await Promise.all(running.map(({ finished }) => finished))
    fs.rmSync(parent, { recursive: true, force: true, maxRetries: 3 })
  })

  const project = {
    root,
    path: at,
    /** Takes a name and contents, or an object of them. A plain object as contents is written as JSON. */
    write(file, contents) {
      for (const [each, value] of typeof file === 'string' ? [[file, contents]] : Object.entries(file)) {
        fs.mkdirSync(path.dirname(at(each)), { recursive: true })
        fs.writeFileSync(
          at(each),
          typeof value === 'string' || ArrayBuffer.isView(value) ? value : JSON.stringify(value),
        )
      }
    },
    read: (file) => fs.readFileSync(at(file), 'utf8'),
    edit: (file, from, to) => project.write(file, project.read(file).replace(from, to)),
    exists: (file) => fs.existsSync(at(file)),
    remove: (file) => fs.rmSync(at(file), { recursive: true, force: true }),
    /** The files below a folder, relative to it and sorted. */
    list: (folder = 'dist') =>
      fs
        .readdirSync(at(folder), { recursive: true })
        .filter((file) => fs.statSync(at(folder, file)).isFile())
        .map((file) => file.replaceAll(path.sep, '/'))
        .sort(),
    /** Runs the CLI to its end, and gives `{ code, stdout, stderr, output }`. */
    vite: (args = [], env) => run([cli, ...args], env).finished,
    /** Runs `vite build`, and throws its output if it fails. */
    build: (args = [], env) => succeed(project.vite(['build', ...args], env)),
    /** Runs Node in the project, and throws its output if it fails. */
    node: (args, env) => succeed(run(args, env).finished),
    /** Starts the CLI and leaves it running. */
    start(args, env) {
      const { child, seen, finished } = run([cli, ...args], env)
      const waitFor = (pattern) =>
        until(
          () => seen.output.match(pattern),
          () => `${pattern} in the output:\n${seen.output}`,
        )
      const stop = (signal) => (child.kill(signal), finished)
      return { child, finished, waitFor, stop, output: () => seen.output }
    },
    dev: (args = [], env) => serve(args, env),
    preview: (args = [], env) => serve(['preview', ...args], env),
  }

  async function serve(args, env) {
    const server = project.start([...args, '--host', '127.0.0.1', '--port', '0'], env)
    const [url] = await server.waitFor(/https?:\/\/127\.0\.0\.1:\d+\/\S*(?=\s)/)
    return { ...server, url }
  }

  project.write({ 'package.json': { type: 'module' }, ...files })
  for (const dependency of ['vite', ...packages]) {
    const source =
      dependency === 'vite' ? repository : fs.realpathSync(path.join(repository, 'node_modules', dependency))
    fs.mkdirSync(path.dirname(at('node_modules', dependency)), { recursive: true })
    fs.symlinkSync(source, at('node_modules', dependency), 'junction')
  }
  return project
}
