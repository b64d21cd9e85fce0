import assert from 'node:assert/strict'
import { test } from 'node:test'
import { seededRandom, until } from '../support/index.mjs'
import { bundle, openBuilt, openDev, projectOf, styleOf } from './run.mjs'

test('a class that overrides the one it composes wins, whichever file is imported first', async (t) => {
  const project = projectOf(t, {
    'base.module.css': '.text { font-size: 10px; color: rgb(1, 2, 3) }',
    'title.module.css': `.title { composes: text from './base.module.css'; font-size: 20px }`,
    'note.module.css': `.note { composes: text from './base.module.css' }`,
    'main.js': `import title from './title.module.css'; import note from './note.module.css'; import base from './base.module.css'
      document.body.innerHTML = [title.title, note.note, base.text].map((name) => '<p class="' + name + '"></p>').join('')`,
  })
  for (const config of [{}, { css: { modules: { generateScopedName: '[local]-[hash:4]' } } }]) {
    for (const open of [openDev, openBuilt]) {
      const page = await open(t, project, config)
      await page.waitForSelector('p[class]', { state: 'attached' })
      const read = (index) =>
        Promise.all(['fontSize', 'color'].map((name) => styleOf(page, `p:nth-child(${index})`, name)))
      assert.deepEqual(
        [await read(1), await read(2)],
        [
          ['20px', 'rgb(1, 2, 3)'],
          ['10px', 'rgb(1, 2, 3)'],
        ],
      )
    }
  }
})

test('backdrop-filter and its prefixed twin both survive minifying', async (t) => {
  const sheets = [
    'a { backdrop-filter: blur(2px); -webkit-backdrop-filter: blur(2px) }',
    'a { -webkit-backdrop-filter: blur(2px); backdrop-filter: blur(2px) }',
    'a { backdrop-filter: var(--x); -webkit-backdrop-filter: var(--x) }',
    'a { backdrop-filter: blur(2px) } a { -webkit-backdrop-filter: blur(3px) }',
    '@media print { a { & b { backdrop-filter: none !important; -webkit-backdrop-filter: none !important } } }',
    'a { filter: blur(2px); -webkit-filter: blur(2px) }',
  ]
  const declarations = (css) => css.replaceAll(' ', '').match(/[\w-]*filter:[^;}]+/g)
  for (const cssTarget of [undefined, 'esnext']) {
    const main = sheets
      .map((_, index) => `import s${index} from './${index}.css?inline'; console.log(s${index})`)
      .join('\n')
    const files = Object.fromEntries(sheets.map((sheet, index) => [`${index}.css`, sheet]))
    const { js } = await bundle(t, { ...files, 'main.js': main }, { build: { cssTarget } })
    assert.deepEqual(declarations(js), declarations(sheets.join('')))
  }
})

/** Scripts that import each other and sheets, at random. Each sheet adds its name to a list that a page can read. */
function randomApp(random, folder) {
  const count = 7
  const files = {}
  for (let index = 0; index < count; index++) {
    const later = Array.from({ length: count - index - 1 }, (_, offset) => index + offset + 1)
    const lines = later
      .filter(() => random.chance(0.35))
      .map((other) => `import { use as use${other} } from './${other}.js'`)
    const used = lines.map((line) => `${/use\d/.exec(line)[0]}()`)
    const isModule = random.chance(0.5)
    const sheet = `${index}${isModule ? '.module' : ''}.css`
    lines.splice(random.int(lines.length + 1), 0, isModule ? `import names from './${sheet}'` : `import './${sheet}'`)
    if (isModule) used.push('names.own')
    if (index === 0)
      lines.push(`console.log(use()); await import('./${1 + random.int(count - 1)}.js').then(console.log)`)
    files[`${folder}/${index}.js`] = `${lines.join('\n')}\nexport function use() { return [${used}] }`
    files[`${folder}/${sheet}`] = `.own { --sheet: ${folder}-${index} }`
  }
  return files
}

test('generated apps have the same cascade in dev and when built', async (t) => {
  const folders = Array.from({ length: 12 }, (_, seed) => `app${seed}`)
  const project = projectOf(t, {
    ...Object.assign({}, ...folders.map((folder, seed) => randomApp(seededRandom(seed), folder))),
    ...Object.fromEntries(folders.map((folder) => [`${folder}/main.js`, `import './0.js'; document.title = 'done'`])),
    ...Object.fromEntries(
      folders.map((folder) => [`${folder}.html`, `<script type="module" src="/${folder}/main.js"></script>`]),
    ),
    'main.js': '',
  })
  const input = ['index', ...folders].map((name) => project.path(`${name}.html`))
  const config = { build: { cssMinify: false, rolldownOptions: { input } } }
  const orders = []
  for (const open of [openDev, openBuilt]) {
    const page = await open(t, project, config)
    const order = []
    for (const folder of folders) {
      await page.goto(new URL(`/${folder}.html`, page.url()).href)
      await page.waitForFunction(() => document.title === 'done')
      const rules = () =>
        [...document.styleSheets]
          .flatMap((sheet) => [...sheet.cssRules])
          .map((rule) => rule.style.getPropertyValue('--sheet'))
      order.push((await page.evaluate(rules)).join())
    }
    orders.push(order)
  }
  assert.deepEqual(orders[1], orders[0])
})

test('edits reach the page in place, also after an error in an imported file', async (t) => {
  const project = projectOf(t, {
    'index.html': '<link rel="stylesheet" href="/linked.css"><p></p><script type="module" src="/main.js"></script>',
    'linked.css': `@import './inner.css';`,
    'inner.css': 'p { top: 1px }',
    'main.js': `import './main.scss'`,
    'main.scss': `@use './size'; p { left: size.$n }`,
    '_size.scss': '$n: 1px;',
  })
  const page = await openDev(t, project)
  const expect = (property, value) => until(async () => (await styleOf(page, 'p', property)) === value)
  await expect('left', '1px')
  await page.evaluate(() => (window.stayed = true))
  project.write('inner.css', 'p { top: 2px }')
  await expect('top', '2px')
  project.write('_size.scss', '$n: 2px;')
  await expect('left', '2px')
  assert.equal(await page.evaluate(() => window.stayed), true)
  project.write('_size.scss', '$n: ;')
  await page.waitForSelector('vite-error-overlay', { state: 'attached' })
  project.write('_size.scss', '$n: 3px;')
  await expect('left', '3px')
})
