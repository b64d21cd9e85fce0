import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { test } from 'node:test'
import { createProject, html, repository } from '../support/index.mjs'

// Both streams pass for one terminal.
const terminal = `Object.assign(process.stdout, { isTTY: true, columns: Number(process.env.COLUMNS) })
  Object.assign(process.stderr, { isTTY: true, write: process.stdout.write.bind(process.stdout) })`
const chatty = `const pause = () => new Promise((done) => setTimeout(done, 250))
  export default { plugins: [{ name: 'chatty', async buildStart() {
    await pause()
    console.log('out')
    await pause()
    console.error('err')
    process.stdout.write('half')
    await pause()
    console.log(' a line')
    await pause()
    if (process.env.FAIL) throw new Error('refused')
  } }] }`

function build(t, env) {
  const project = createProject(t, {
    'index.html': html(),
    'main.js': '',
    'vite.config.js': chatty,
    'tty.cjs': terminal,
  })
  const args = ['--require', './tty.cjs', `${repository}/bin/vite.js`, 'build']
  const all = { ...process.env, CI: '', NO_COLOR: '1', COLUMNS: '80', ...env }
  return spawnSync(process.execPath, args, { cwd: project.root, env: all, encoding: 'utf8' }).stdout
}

/** The lines that a terminal is left with. */
const screenOf = (output) =>
  output.split('\n').map((line) =>
    line
      .split('\x1b[2K')
      .at(-1)
      .split('\r')
      .reduce((shown, next) => next + shown.slice(next.length)),
  )

test('on a terminal a bar shows the phase, and leaves no trace in what plugins print', (t) => {
  const output = build(t)
  assert.match(output, /[█░]{20} transforming \(\d+ modules\)\r/)
  assert.deepEqual(screenOf(output).slice(1, 4), ['out', 'err', 'half a line'])
  assert.doesNotMatch(screenOf(output).join('\n'), /[█░]|transforming/)
})

test('the bar fits a narrow terminal, and goes when the build fails', (t) => {
  const output = build(t, { COLUMNS: '16', FAIL: '1' })
  assert.deepEqual([...new Set(output.match(/[█░].*(?=\r)/g).map((bar) => bar.length))], [15])
  assert.match(screenOf(output)[4], /^✗ Build failed in \S+$/)
})

test('in CI a terminal gets plain lines', (t) => {
  const output = build(t, { CI: 'true' })
  assert.match(output, /^transforming\.\.\.$[^]*^rendering chunks\.\.\.$/m)
  assert.doesNotMatch(output, /[█░\r]/)
})
