import assert from 'node:assert/strict'
import { test } from 'node:test'
import { createProject, html, installed, openPage } from '../support/index.mjs'
import { buildInMemory, loggedProject, withServer } from './modes.mjs'

const lines = (value) => JSON.stringify(value, null, 1)
const rule = (word) => `p::after {\n  content: "${word}";\n}\n`

/** One file of each kind that Vivace reads. Each adds a word to the result. */
const APP = {
  'package.json': lines({ type: 'module', imports: { '#word': './wört.js' } }),
  'tsconfig.json': lines({ compilerOptions: { paths: { 'ü/*': ['./*'] } } }),
  '.postcssrc.json': lines({ plugins: {} }),
  '.env': 'VITE_WORD=änv\nVITE_OTHER=1\n',
  'vite.config.ts': `import { word } from './setting.ts'
    export default { define: { __WORD__: JSON.stringify(word) }, resolve: { tsconfigPaths: true }, ssr: { noExternal: true } }`,
  'setting.ts': `export const word: string = 'cönfig'\n`,
  'wört.js': `export default 'scrïpt'\n`,
  'data.json': lines({ word: 'jsön' }),
  'note.txt': 'räw',
  'plain.css': `@import './inner.css';\n${rule('cß')}`,
  'inner.css': rule('ïnner'),
  'theme.scss': `@use './part';\n${rule('säss')}`,
  '_part.scss': rule('pärtial'),
  'old.less': `@import './mixin';\n${rule('lëss')}`,
  'mixin.less': rule('mïxin'),
  'short.styl': rule('stÿlus'),
  ...installed('dep', {}, { 'package.json': lines({ type: 'module', main: 'ä.js' }), 'ä.js': `export default 'dëp'` }),
  'main.js': `import script from '#word'; import { word } from 'ü/data.json'; import dep from 'dep'; import raw from './note.txt?raw'
    import a from './plain.css?inline'; import b from './theme.scss?inline'; import c from './old.less?inline'; import d from './short.styl?inline'
    const sheets = [...(a + b + c + d).matchAll(/content: ?"(.*?)"/g)].map((found) => found[1])
    globalThis.words = [import.meta.env.VITE_WORD, __WORD__, script, word, dep, raw, ...sheets]`,
}
const WORDS = 'änv cönfig scrïpt jsön dëp räw ïnner cß pärtial säss mïxin lëss stÿlus'.split(' ')

const marked = (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`
const FORMS = {
  'UTF-8 with a mark and CRLF': marked,
  'UTF-16 as PowerShell writes it': (text) => Buffer.from(marked(text), 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(marked(text), 'utf16le').swap16(),
}

function takeWords() {
  const { words } = globalThis
  delete globalThis.words
  return words
}

for (const [form, save] of Object.entries(FORMS)) {
  test(`every kind of file reads the same in ${form}`, async (t) => {
    const project = loggedProject(t, Object.fromEntries(Object.entries(APP).map(([file, text]) => [file, save(text)])))
    const [{ code }] = (await buildInMemory(project)).output
    await import(`data:text/javascript,${encodeURIComponent(`${code}//${form}`)}`)
    assert.deepEqual(takeWords(), WORDS)
    await withServer(project, (server) => server.ssrLoadModule('/main.js'))
    assert.deepEqual(takeWords(), WORDS)
    assert.deepEqual(project.warnings, [])
  })
}

test('a page in a code page that it declares shows its text in dev', async (t) => {
  const page = html('/main.js', '<p>größe</p>').replace('utf-8', 'windows-1252')
  const project = createProject(t, { 'index.html': Buffer.from(page, 'latin1'), 'main.js': '' })
  assert.equal(await (await openPage(t, (await project.dev()).url)).textContent('p'), 'größe')
})

test('?raw warns of bytes that it cannot decode', async (t) => {
  const main = `import text from './note.txt?raw'; console.log(text)`
  const project = loggedProject(t, { 'main.js': main, 'note.txt': Buffer.from('one\ngrüß', 'latin1') })
  await buildInMemory(project)
  assert.match(project.warnings.join(), /not valid UTF-8.*note\.txt:2/)
})

test('a Stylus import that Stylus would garble is refused by name', async (t) => {
  for (const encoding of ['latin1', 'utf16le']) {
    const files = { 'main.js': `import './a.styl'`, 'a.styl': `@import './b'` }
    const project = loggedProject(t, { ...files, 'b.styl': Buffer.from(rule('ü'), encoding) })
    await assert.rejects(buildInMemory(project), /b\.styl[^]*Save it as UTF-8/)
  }
})
