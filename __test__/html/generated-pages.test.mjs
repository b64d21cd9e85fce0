// Chromium's parser is the judge: rewriting a page may change the values that it means to, and nothing else.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import { createServer } from 'vivace'
import { createProject, openPage, seededRandom } from '../support/index.mjs'

const PAGES = Number(process.env.HTML_PAGES ?? 400)
const VALUE = `v "w" 'x' <b> &lt;`

const SPACES = [' ', '  ', '\n', '\r\n', '\t', '\r', ' / ']
const URLS = ['/a.png', '/日本/🎻.png', '/a?b=1&amp;c=2', '/a&quot;b', '/a>b', '//host/a', 'data:,a', '#a', '', '/a/']
const NOISE = `é|🎻|<|>|&|&amp|"|'|=|</|<!|<?x|<!--|-->|--!>|<![CDATA[|]]>|\r\n|%20|<p|</p>|<i a=>|<i =b>`
  .split('|')
  .concat('<!-- <img src="/c.png"> -->', '<svg><style/><script/></svg>')
const CONTAINERS = ['script', 'textarea', 'title', 'xmp', 'iframe', 'noscript', 'noframes', 'template', 'div']

function generate(random) {
  const several = (most, make) => Array.from({ length: random.int(most + 1) }, make).join('')
  const cased = (name) => (random.chance(0.2) ? name.toUpperCase() : name)
  const attribute = (name, value) => {
    const quote = random.pick(['"', '"', "'", ''])
    return `${random.pick(SPACES)}${cased(name)}${random.pick(['=', '=', ' = ', '=\r\n'])}${quote}${value}${quote}`
  }
  const extras = () =>
    several(2, () => random.pick([' hidden', attribute('alt', 'é🎻'), attribute('data-env', '%VITE_X%')]))
  const tag = (name, url) =>
    `<${cased(name)}${extras()}${attribute(url, random.pick(URLS))}${extras()}${random.pick(['>', '/>', ' >'])}`
  const piece = (depth) => {
    const name = random.pick(CONTAINERS)
    if (depth < 2 && random.chance(0.2))
      return `<${cased(name)}${extras()}>${several(3, () => piece(depth + 1))}</${name}>`
    return random.chance(0.5)
      ? random.pick(NOISE)
      : random.pick([tag('img', 'src'), tag('video', 'poster'), `${tag('script', 'src')}</script>`])
  }
  return `<!doctype html><html><head></head><body>${several(12, () => piece(0))}`
}

/** Runs in the browser. With `expected`, it applies to the tree what the server should have done to the text. */
function outline([source, expected]) {
  const walk = (parent) =>
    [...(parent.content ?? parent).childNodes].map((node) => {
      if (!node.attributes) return node.data
      const attributes = Object.fromEntries([...node.attributes].map(({ name, value }) => [name, value]))
      const key = { img: 'src', script: 'src', video: 'poster' }[node.localName]
      if (expected) {
        for (const name in attributes) attributes[name] = attributes[name].replaceAll('%VITE_X%', expected)
        if (attributes[key]) attributes[key] = attributes[key].trim().replace(/^\/(?!\/)/, '/base/')
        if (['script', 'style'].includes(node.localName)) attributes.nonce = 'n'
      }
      return [node.localName, attributes, walk(node)]
    })
  return walk(new DOMParser().parseFromString(source, 'text/html').body)
}

/** Runs in the browser. Outside an attribute's value a variable is markup by design, so such pages lose theirs. */
function withoutStrayPlaceholders(sources) {
  const count = (text) => text.split('%VITE_X%').length
  return sources.map((source) => {
    const elements = [...new DOMParser().parseFromString(source, 'text/html').querySelectorAll('*')]
    const values = elements.flatMap(({ attributes }) => [...attributes].map(({ value }) => value))
    return count(values.join()) === count(source) ? source : source.replaceAll('%VITE_X%', 'plain')
  })
}

test('generated pages keep their tree when they are rewritten', async (t) => {
  const { root } = createProject(t)
  const server = await createServer({
    root,
    base: '/base/',
    logLevel: 'silent',
    html: { cspNonce: 'n' },
    define: { 'import.meta.env.VITE_X': JSON.stringify(VALUE) },
    server: { middlewareMode: true, ws: false, watch: null },
  })
  t.after(() => server.close())
  const page = await openPage(t)
  const generated = Array.from({ length: PAGES }, (_, seed) => generate(seededRandom(seed)))
  const pairs = []
  for (const source of await page.evaluate(withoutStrayPlaceholders, generated)) {
    pairs.push([source, await server.transformIndexHtml('/index.html', source)])
  }
  const trees = await page.evaluate(
    `${JSON.stringify(pairs)}.map(([before, after]) => [[before, ${JSON.stringify(VALUE)}], [after]].map(${outline}))`,
  )
  for (const [seed, [expected, actual]] of trees.entries()) {
    assert.deepEqual(actual, expected, `seed ${seed}: ${JSON.stringify(pairs[seed], null, 1)}`)
  }
})
