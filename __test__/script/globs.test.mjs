import assert from 'node:assert/strict'
import { test } from 'node:test'
import { globSync } from 'tinyglobby'
import { createProject, html, openPage, seededRandom } from '../support/index.mjs'
import { builtValue, devValue, libraryProject } from './built.mjs'

const modules = (...names) => Object.fromEntries(names.map((name) => [name, `export default ${JSON.stringify(name)}`]))
const ALIAS = `resolve: { alias: { '@': import.meta.dirname + '/pages' } }`

test('import.meta.glob with each option, in dev and build', async (t) => {
  const main = `const lazy = import.meta.glob('./pages/*.js', { import: 'default' })
    export default Promise.all([
      lazy['./pages/a.js'](),
      import.meta.glob(['./pages/**/*.js', '!**/a.js', '!./pages/deep'], { eager: true, import: 'default' }),
      import.meta.glob('/pages/a.js', { eager: true, query: '?raw', import: 'default' }),
      Object.keys(import.meta.glob('./*.js', { base: './pages/deep' })),
      Object.keys(import.meta.glob('./PAGES/b.JS', { caseSensitive: false })),
      Object.keys(import.meta.glob('@/**/h*.js', { exhaustive: true })),
      Object.keys(import.meta.glob('#pages/a*.js')),
      Object.keys(import.meta.glob('./*.js')),
    ])`
  const files = {
    ...modules('pages/a.js', 'pages/B.js', 'pages/deep/c.js', 'pages/.dot/hidden.js', 'pages/node_modules/held.js'),
    'package.json': { type: 'module', imports: { '#pages/*': './pages/*' } },
    'main.js': main,
  }
  const project = libraryProject(t, files, { config: ALIAS })
  const expected = [
    'pages/a.js',
    { './pages/B.js': 'pages/B.js' },
    { '/pages/a.js': files['pages/a.js'] },
    ['./c.js'],
    ['./pages/B.js'],
    ['/pages/.dot/hidden.js', '/pages/node_modules/held.js'],
    ['/pages/a.js'],
    ['./vite.config.js'],
  ]
  assert.deepEqual(await builtValue(project), expected)
  assert.deepEqual(await devValue(project, '/main.js'), expected)
})

test('a glob that is not static fails at its line', async (t) => {
  const { code, output } = await libraryProject(t, { 'main.js': '\nimport.meta.glob(pattern)' }).vite(['build'])
  assert.equal(code, 1)
  assert.match(output, /Could only use literals[^]*main\.js:2|main\.js:2[^]*Could only use literals/)
})

test('variable imports, with an alias and a query', async (t) => {
  const main = `const name = 'a'
    const value = (loading) => loading.then((module) => module.default, (error) => error.message)
    export default Promise.all([
      import(\`./pages/\${name}.js\`),
      import(
        \`@/\${name}.js?raw\`
      ),
      import(\`./pages/\${'deep'}/\${'c'}\${''}.js\`),
      import(\`./pages/\${'absent'}.js\`),
    ].map(value))`
  const project = libraryProject(t, { ...modules('pages/a.js', 'pages/deep/c.js'), 'main.js': main }, { config: ALIAS })
  const expected = [
    'pages/a.js',
    'export default "pages/a.js"',
    'pages/deep/c.js',
    'Unknown variable dynamic import: ./pages/absent.js',
  ]
  assert.deepEqual(await builtValue(project), expected)
  assert.deepEqual(await devValue(project, '/main.js'), expected)
})

test('a page follows files that come and go', async (t) => {
  const main = `document.querySelector('p').textContent = Object.keys(import.meta.glob('./pages/*.js')).join()`
  const project = createProject(t, {
    ...modules('pages/a.js'),
    'index.html': html('/main.js', '<p></p>'),
    'main.js': main,
  })
  const page = await openPage(t, (await project.dev()).url)
  await page.waitForText('p', './pages/a.js')
  project.write(modules('pages/b.js'))
  await page.waitForText('p', './pages/a.js,./pages/b.js')
  project.remove('pages/a.js')
  await page.waitForText('p', './pages/b.js')
})

test('generated patterns match what tinyglobby matches, and garbage never crashes', async (t) => {
  const random = seededRandom(7)
  const some = (count, make) => Array.from({ length: count }, make)
  const folders = ['a', 'b1', '.h', 'x y', 'ab']
  const names = ['a.js', 'b.ts', 'ab.js', '.e.js', 'a.b.js', '1.js', '[id].js']
  const files = some(80, () =>
    ['tree', ...some(random.int(3), () => random.pick(folders)), random.pick(names)].join('/'),
  )
  const folderGlobs = ['*', '**', 'a', 'a*', '{a,b1}', '?1', '[ab]*', '.h', '@(a|ab)']
  const nameGlobs = [
    '*',
    '*.js',
    '*.{js,ts}',
    'a*',
    '?.js',
    '[a-b].*',
    '+(a|b).js',
    '.*.js',
    '[id].js',
    '{1..3}.js',
    '*.(js|ts)',
  ]
  const patterns = some(200, () =>
    ['./tree', ...some(random.int(3), () => random.pick(folderGlobs)), random.pick(nameGlobs)].join('/'),
  )
  const garbage = some(
    300,
    () => `./tree/${some(random.int(12), () => random.pick([...'*?[]{}()!+@|\\,.-^/aé'])).join('')}`,
  )
  const keys = (list) => list.map((pattern) => `Object.keys(import.meta.glob(${JSON.stringify(pattern)}))`)
  const project = libraryProject(t, {
    ...modules(...files),
    'main.js': `${keys(garbage).join(';\n')};\nexport default [${keys(patterns)}]`,
  })
  const found = await builtValue(project)
  for (const [index, pattern] of patterns.entries()) {
    const expected = globSync(pattern, { cwd: project.root, expandDirectories: false }).map((file) => `./${file}`)
    assert.deepEqual(found[index], expected.sort(), pattern)
  }
})
