import assert from 'node:assert/strict'
import { test } from 'node:test'
import { loadEnv, resolveEnvPrefix } from 'vivace'
import { createProject, html } from '../support/index.mjs'

test('the mode’s files win over the general ones, and the process over both', (t) => {
  const { root } = createProject(t, {
    '.env': 'VITE_A=1\nVITE_B=1\nVITE_C=1\nVITE_D=1\nVITE_E=1\nSECRET=1',
    '.env.local': 'VITE_B=2\nVITE_C=2',
    '.env.qa': 'VITE_C=3\nVITE_D=3',
    '.env.qa.local': 'VITE_D=4',
    '.env.other': 'VITE_A=5',
  })
  process.env.VITE_E = 'process'
  t.after(() => delete process.env.VITE_E)
  assert.deepEqual(loadEnv('qa', root), { VITE_A: '1', VITE_B: '2', VITE_C: '3', VITE_D: '4', VITE_E: 'process' })
  assert.deepEqual(loadEnv('qa', false), { VITE_E: 'process' })
})

test('references are expanded without touching the process’s variables', (t) => {
  const { root } = createProject(t, { '.env': 'HOSTED=a\nVITE_URL=${HOSTED}/${NOT_SET:-b}\nVITE_PRICE=\\$5' })
  assert.deepEqual(loadEnv('qa', root), { VITE_URL: 'a/b', VITE_PRICE: '$5' })
  assert.equal(process.env.HOSTED, undefined)
})

test('a file reads the same with a byte-order mark, CRLF or UTF-16', (t) => {
  const text = '\ufeffVITE_A=grüß\r\nVITE_B="日本"\r\n'
  for (const bytes of [Buffer.from(text), Buffer.from(text, 'utf16le'), Buffer.from(text, 'utf16le').swap16()]) {
    assert.deepEqual(loadEnv('qa', createProject(t, { '.env': bytes }).root), { VITE_A: 'grüß', VITE_B: '日本' })
  }
})

test('a file in a legacy code page is refused by name', (t) => {
  const { root } = createProject(t, { '.env': Buffer.from('VITE_A=grüß', 'latin1') })
  assert.throws(() => loadEnv('qa', root), /\.env/)
})

test('an empty prefix and the mode "local" are refused', () => {
  assert.throws(() => resolveEnvPrefix({ envPrefix: ['A_', ''] }), { code: 'INVALID_OPTION' })
  assert.throws(() => loadEnv('local', false), { code: 'INVALID_OPTION' })
})

test('a file can ask for a development build, also beside references', async (t) => {
  const project = createProject(t, {
    'index.html': html(),
    'main.js': 'console.log(`dev: ${import.meta.env.DEV}`)',
    '.env': 'NODE_ENV=development\nVITE_URL=${HOSTED:-a}',
  })
  await project.build()
  assert.match(project.read(`dist/${project.list().find((file) => file.endsWith('.js'))}`), /dev: true/)
})

test('a `define` that would publish all variables of the process gets a warning', async (t) => {
  const config = `export default { define: { 'process.env': process.env } }`
  const project = createProject(t, { 'index.html': html(), 'main.js': '', 'vite.config.js': config })
  assert.match((await project.build()).stderr, /every variable of the process/)
})

test('a reference may lead to a later variable, to one of a stronger file, or in a circle', (t) => {
  const { root } = createProject(t, {
    '.env': 'VITE_URL=${VITE_HOST}/api\nVITE_HOST=none\nVITE_ROUND=a$B\nB=b$C\nC=c$B',
    '.env.qa': 'ZONE=qa\nVITE_HOST=$ZONE.test',
  })
  assert.deepEqual(loadEnv('qa', root), { VITE_URL: 'qa.test/api', VITE_HOST: 'qa.test', VITE_ROUND: 'abc' })
})
