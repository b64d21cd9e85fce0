import assert from 'node:assert/strict'
import { test } from 'node:test'
import { createProject, html } from '../support/index.mjs'

const app = {
  'index.html': html(),
  'main.js': 'const longName = import.meta.env.MODE\nconsole.log(longName, import.meta.env.DEV)',
}

test('flags win over the config file, which keeps the rest', async (t) => {
  const project = createProject(t, {
    'site/index.html': app['index.html'],
    'site/main.js': app['main.js'],
    'other.js': `export default { base: '/file/', build: { outDir: 'file', assetsDir: 'kept', sourcemap: true } }`,
  })
  await project.build([
    'site',
    '-c',
    'other.js',
    '--outDir',
    'first',
    '--outDir',
    '2024',
    '--base',
    '',
    '-m',
    'qa',
    '--sourcemap',
    'false',
    '--manifest',
    'm.json',
  ])
  const { file } = JSON.parse(project.read('site/2024/m.json'))['index.html']
  assert.deepEqual(project.list('site/2024'), ['index.html', file, 'm.json'])
  assert.match(project.read('site/2024/index.html'), /src="\.\/kept\//)
  assert.match(project.read(`site/2024/${file}`), /\bqa\b/)
})

test('NODE_ENV=development in a .env file makes a development build', async (t) => {
  const project = createProject(t, {
    ...app,
    '.env': 'NODE_ENV=development',
    'vite.config.js': `export default { plugins: [{ name: 'show', configResolved: ({ env }) => console.log(env.MODE, env.DEV) }] }`,
  })
  assert.match((await project.build()).stdout, /^production true$/m)
})

test('a wrong flag or config path fails with one clear message', async (t) => {
  const project = createProject(t, app)
  for (const [args, message] of [
    [['build', '--fast'], /Unknown option `--fast`/],
    [['build', '-c', 'no.js'], /no\.js does not exist/],
  ]) {
    const { code, stderr } = await project.vite(args)
    assert.equal(code, 1)
    assert.match(stderr, message)
    assert.doesNotMatch(stderr, /^\s+at /m)
  }
})

test('--debug prints a channel and --profile writes a profile', async (t) => {
  const project = createProject(t, app)
  assert.match(
    (await project.build(['--debug', 'config', '--profile', 'run'])).stderr,
    /vite:config using resolved config/,
  )
  assert.ok(JSON.parse(project.read('run.cpuprofile')).nodes.length > 1)
})

test('a second dev server is refused while the first lives, unless it bypasses the lock', async (t) => {
  const project = createProject(t, app)
  const first = await project.dev()
  const { code, stderr } = await project.vite(['--host', '127.0.0.1', '--port', '0'])
  assert.equal(code, 1)
  assert.ok(stderr.includes(`at ${first.url} (PID ${first.child.pid})`), stderr)
  assert.equal((await fetch((await project.dev(['--bypass-lock'])).url)).status, 200)
  await first.stop('SIGKILL')
  assert.equal((await fetch((await project.dev()).url)).status, 200)
})
