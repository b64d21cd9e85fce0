import assert from 'node:assert/strict'
import path from 'node:path'
import { test } from 'node:test'
import { createProject, html, installed, openPage } from '../support/index.mjs'
import { buildInMemory, devError, loggedProject } from './modes.mjs'

const importing = (file, text, more) => ({
  'main.js': `import * as it from './${file}'; console.log(it)`,
  [file]: text,
  ...more,
})
const withDep = (manifest, specifier = 'dep') => ({
  'main.js': `\nimport '${specifier}'`,
  ...installed('dep', {}, { 'package.json': manifest, 'index.js': '' }),
})
const CASE = /differs only in letter case/

/** The files, and the code, place and advice that they must give. */
const FAULTS = {
  'a slip in TypeScript': [importing('a.ts', 'type A = 1\nlet = = 2'), 'PARSE_ERROR', 'a.ts:2', /Correct the syntax/],
  'JSX in a .js file': [{ 'main.js': '\nconsole.log(<a/>)' }, 'PARSE_ERROR', 'main.js:2', /\.jsx or \.tsx/],
  'a component with no plugin': [importing('a.vue', '<template></template>'), 'PARSE_ERROR', 'a.vue:1', /plugin-vue/],
  'a comment in JSON': [importing('a.json', '{\n// one\n}'), 'JSON_PARSE_ERROR', 'a.json:2', /no comments/],
  'a legacy code page': [importing('a.js', Buffer.from('\n"ü"', 'latin1')), 'INVALID_ENCODING', 'a.js:2', /as UTF-8/],
  'a broken package.json': [{ 'package.json': '{\n"type": x}' }, 'INVALID_PACKAGE_JSON', 'package.json:2', /unquoted/],
  'a broken dependency': [withDep('{\n"main": x}'), 'INVALID_PACKAGE_JSON', 'package.json:2', /Correct/],
  'a path that is not exported': [
    withDep({ exports: './index.js' }, 'dep/x'),
    'ERR_PACKAGE_PATH_NOT_EXPORTED',
    'main.js:2',
    /"exports"/,
  ],
  'a broken tsconfig': [
    importing('a.ts', '', { 'tsconfig.json': '{\n"files": x}' }),
    'TSCONFIG_ERROR',
    'tsconfig.json:2',
    /Correct/,
  ],
  'a broken PostCSS config': [
    importing('a.css', 'a{}', { '.postcssrc': '{\nplugins}' }),
    'INVALID_POSTCSS_CONFIG',
    '.postcssrc:2',
    /unquoted/,
  ],
  'a missing base class': [
    importing('a.module.css', `\n.a { composes: b from './b.css' }`),
    'UNRESOLVED_IMPORT',
    'a.module.css:2',
    /Check the path/,
  ],
  'the case of a folder': [{ 'main.js': `\nimport './Lib/a'`, 'lib/a.ts': '' }, 'UNRESOLVED_IMPORT', 'main.js:2', CASE],
  'the case of a package': [withDep({}, 'Dep'), 'UNRESOLVED_IMPORT', 'main.js:2', CASE],
  'the case of a sheet': [
    importing('a.css', `\n@import 'B.css';`, { 'b.css': '' }),
    'UNRESOLVED_IMPORT',
    'a.css:2',
    CASE,
  ],
  'the case of a Sass partial': [
    importing('a.scss', `\n@use './B';`, { '_b.scss': '' }),
    'SASS_ERROR',
    'a.scss:2',
    CASE,
  ],
  'the case of a Less import': [
    importing('a.less', `\n@import './B';`, { 'b.less': '' }),
    'LESS_ERROR',
    'a.less:2',
    CASE,
  ],
}

for (const [name, [files, code, place, advice]] of Object.entries(FAULTS)) {
  // Where the file system ignores case, these imports work.
  const skip = advice === CASE && process.platform !== 'linux'
  test(`${name} has one code, place, frame and advice in build and dev`, { skip }, async (t) => {
    const built = await buildInMemory(loggedProject(t, files)).catch((error) => error)
    for (const error of [built, await devError(loggedProject(t, files))]) {
      assert.deepEqual([error.code, `${path.basename(error.loc?.file ?? '')}:${error.loc?.line}`], [code, place])
      assert.match(error.frame, /\^/)
      assert.match(error.message, advice)
    }
  })
}

test('an error in a worker keeps its code in a build', async (t) => {
  const project = loggedProject(t, { 'main.js': `import Job from './job.js?worker'; new Job()`, 'job.js': 'let = = 1' })
  await assert.rejects(buildInMemory(project), { code: 'PARSE_ERROR', message: /job\.js:1/ })
})

test('the overlay says what the terminal says', async (t) => {
  const project = createProject(t, { 'index.html': html(), ...importing('a.json', '{\n"a": nope }') })
  const server = await project.dev()
  const overlay = (await openPage(t, server.url)).locator('vite-error-overlay')
  await server.waitFor(/Internal server error[^]*\^/)
  assert.match(await overlay.locator('.window').textContent(), /JSON_PARSE_ERROR/)
  assert.match(server.output(), /JSON_PARSE_ERROR/)
  for (const part of ['.message-body', '.file', '.frame']) {
    const lines = (await overlay.locator(part).textContent()).split('\n')
    assert.ok(lines[0], part)
    for (const line of lines) assert.ok(server.output().includes(line.trim()), line)
  }
})
