// Damages a sound file of each kind in small ways. Set MUTATIONS for a longer run.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import { build } from 'vivace'
import { seededRandom } from '../support/index.mjs'
import { loggedProject, withServer } from './modes.mjs'

const NEIGHBOURS = {
  'a.js': 'export default 1',
  'b.css': '.b{top:0}',
  'b.module.css': '.b{top:0}',
  'i.png': 'x',
  'd/x.js': '',
}

const SOUND = {
  'index.html': `<!doctype html><title>%MODE% é</title><link rel="stylesheet" href="/b.css"><style>a{background:url(i.png)}</style>
    <img srcset="i.png 1x, i.png 2x" style="background:url('i.png')"><svg><use href="i.png#a"/></svg><!-- 日本 -->
    <script type="module">import "./a.js"; console.log("😀")</script><script>import("./a.js")</script>`,
  'sheet.css': String.raw`@layer a,b; @import url("./b.css") layer(x) supports(display:grid) screen; /* é */
    .a\:b>c[d="日"]{background:image-set("i.png" 1x,url(i.png) 2x);--x:{a:b};content:"\1F600"} @media print{a{&:hover{top:0}}}`,
  'sheet.module.css': `.a{composes:b from "./b.module.css";animation:1s k} :global(.g) .é:not(.c,#d){top:0}
    @keyframes k{from{top:0}} :local(.x) :global .y{background:url(i.png);animation-name:k,none}`,
  'script.js': `import é from './a.js'; export * as n from './a.js'; import(\`./d/\${é}.js\`); new URL('./i.png', import.meta.url)
    const all = import.meta.glob(['./d/*.{js,ts}', '!**/[y-z].js'], { eager: true, query: { a: 1 } })
    import.meta.hot?.accept(['./a.js'], () => '😀'); export let { q = /[/]/u, ...rest } = await all`,
  'data.json': String.raw`{"a":[1,-2.5e3,"\u00e9\ud83d\ude00",null],"__proto__":{"日":true},"default":1,"a-b":"\n"}`,
}
const PIECES = [
  ...'<>"\'`(){}[]\\/*#?%&;:,=@!.$-\n\r\0\f é日😀\u2028',
  '</',
  '<!--',
  '/*',
  'url(',
  '${',
  '%zz',
  '</script>',
]

function mutate(text, random) {
  const letters = [...text]
  for (let edits = 1 + random.int(3); edits > 0; edits--) {
    const place = random.int(letters.length)
    if (random.chance(0.5)) letters.splice(place, 0, random.pick(PIECES))
    else letters.splice(place, random.chance(0.9) ? 1 + random.int(6) : Infinity)
  }
  return letters.join('')
}

for (const [file, sound] of Object.entries(SOUND)) {
  test(`a damaged ${file} compiles, or gives an error with a code and a frame`, async (t) => {
    const project = loggedProject(t, NEIGHBOURS)
    const settings = { write: false, cache: false, sourcemap: true, rolldownOptions: { input: project.path(file) } }
    const random = seededRandom(1)
    await withServer(project, async (server) => {
      const { client } = server.environments
      const steps = [
        () => build({ ...project.config, build: settings }),
        (text) => (file === 'index.html' ? server.transformIndexHtml('/', text) : client.transformRequest(`/${file}`)),
      ]
      for (let round = 0; round < (process.env.MUTATIONS ?? 60); round++) {
        const text = round === 0 ? sound : mutate(sound, random)
        project.write(file, text)
        client.moduleGraph.invalidateAll()
        for (const step of steps) {
          await step(text).catch(({ code, pluginCode, frame, stack }) => {
            const isClear = (code === 'PLUGIN_ERROR' ? pluginCode : code) && frame && !/PANIC|INTERNAL/.test(code)
            assert.ok(round > 0 && isClear, `${JSON.stringify(text)} gave ${code}: ${stack}`)
          })
        }
      }
    })
  })
}
