import { test } from 'node:test'
import { svg } from '../html/modes.mjs'
import { createProject, until } from '../support/index.mjs'

test('a watching build follows the pictures of a page, raw text and the imports of a worker', async (t) => {
  const project = createProject(t, {
    'index.html': '<img src="a.svg"><style>p { order: 100 }</style><script type="module" src="main.js"></script>',
    'main.js': `import Job from './job.js?worker'; import text from './note.txt?raw'; new Job(text)`,
    'job.js': `import word from './word.js'; postMessage(word)`,
    'word.js': `export default 'word 100'`,
    'note.txt': 'note 100',
    'a.svg': svg(100, 5000),
  })
  const watcher = project.start(['build', '--watch'])
  const output = () => project.list().map((file) => project.read(`dist/${file}`))
  const edits = { 'word.js': /word 200/, 'note.txt': /note 200/, 'a.svg': /width="200"/, 'index.html': /order: ?200/ }
  await watcher.waitFor(/built in/)
  const wanted = []
  for (const [file, pattern] of Object.entries(edits)) {
    project.edit(file, '100', '200')
    wanted.push(pattern)
    await until(
      () => wanted.every((each) => each.test(output().join())),
      () => `${wanted}\n${watcher.output()}`,
    )
  }
})
