import assert from 'node:assert/strict'
import net from 'node:net'
import { text } from 'node:stream/consumers'
import { test } from 'node:test'
import { createProject, html, openPage, seededRandom } from '../support/index.mjs'
import { loggedProject, withServer } from './modes.mjs'

const NAMES = ['two words', 'C# notes', '100% %20', '[id] (copy) {1}', '组件 ü', `it's a+b&c=d,e;f@g!$`]

const image = (width) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="1"><!--${'-x'.repeat(3000)}--></svg>`

/** A folder of that name, in which a script, a sheet, an image, a worker and a globbed file have it too. */
function filesNamed(name, index) {
  const beside = (ending) => JSON.stringify(`./${name}${ending}`)
  const files = {
    '.ts': `import ${beside('.css')}; import names from ${beside('.module.scss')}; import url from ${beside('.svg')}
      import raw from ${beside('.txt?raw')}; import Job from ${beside('.job.js?worker')}
      const widthOf = async (src: string) => { const image = Object.assign(new Image(), { src }); await image.decode(); return image.width }
      const element = document.body.appendChild(Object.assign(document.createElement('b'), { className: 'n${index} ' + names.a }))
      export default async () => [
        await widthOf(url),
        await widthOf(getComputedStyle(element).backgroundImage.slice(5, -2)),
        getComputedStyle(element).top,
        raw,
        await new Promise((done) => (new Job().onmessage = ({ data }) => done(data))),
        (await Object.values(import.meta.glob('./*.json'))[0]()).default,
      ].join()`,
    '.css': `.n${index} { background: url("./${encodeURIComponent(name)}.svg") }`,
    '.module.scss': '.a { top: 1px + 1px }',
    '.svg': image(7),
    '.txt': 'raw',
    '.job.js': `postMessage('job')`,
    '.json': '"glob"',
  }
  return Object.entries(files).map(([ending, contents]) => [`${name}/${name}${ending}`, contents])
}

for (const mode of ['dev', 'build']) {
  test(`folders and files with odd names work in ${mode}`, async (t) => {
    const loads = NAMES.map((name) => `import(${JSON.stringify(`./${name}/${name}.ts`)})`)
    const main = `const results = await Promise.all([${loads}].map((load) => load.then((part) => part.default()).catch(String)))
      const widths = await Promise.all([...document.images].map((image) => image.decode().then(() => image.width, String)))
      document.querySelector('p').textContent = JSON.stringify(results.map((result, index) => result + ',' + widths[index]))`
    const images = NAMES.map(encodeURIComponent).map((name) => `<img src="./${name}/${name}.svg">`)
    const files = {
      'index.html': html('/main.js', `<p></p>${images.join('')}`),
      'main.js': main,
      ...Object.fromEntries(NAMES.flatMap(filesNamed)),
    }
    const project = createProject(t, files, { packages: ['sass'], name: '项目 #1 [50%]' })
    if (mode === 'build') await project.build()
    const page = await openPage(t, (await (mode === 'dev' ? project.dev() : project.preview())).url)
    const results = JSON.parse(await page.locator('p:not(:empty)').textContent())
    assert.deepEqual(
      results,
      NAMES.map(() => '7,7,2px,raw,job,glob,7'),
    )
  })
}

test('a scrambled URL gets an answer that is no failure of the server', async (t) => {
  const project = loggedProject(t, { 'main.js': 'export {}', 'a.css': 'a{}', 'a.json': '{}', 'public/b.txt': 'b' })
  const pieces =
    '/ / // main.js a.css a.json b.txt index.html @id/ @fs/ @vite/ __x00__ .map . .. % %2 %25 %2F %00 %E0%A4 %ff \\ ? & = # ; : import direct t=1 v='.split(
      ' ',
    )
  const random = seededRandom(1)
  await withServer(project, async (_, port) => {
    const statuses = new Set()
    for (let round = 0; round < 400; round++) {
      const url = `/${Array.from({ length: 1 + random.int(5) }, () => random.pick(pieces)).join('')}`
      // `fetch` would tidy the URL first.
      const socket = net.connect(port, '127.0.0.1')
      socket.write(`GET ${url} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n`)
      const status = Number((await text(socket)).split(' ')[1])
      assert.ok(status < 500, `${url} gave ${status}: ${project.errors.at(-1)?.stack}`)
      statuses.add(status)
    }
    assert.ok(statuses.has(200) && statuses.has(400), [...statuses].join())
  })
})
