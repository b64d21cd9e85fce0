import assert from 'node:assert/strict'
import path from 'node:path'
import { test } from 'node:test'
import { buildSync } from 'esbuild'
import { searchForWorkspaceRoot } from 'vivace'
import { createProject, repository, seededRandom } from '../support/index.mjs'

// The package exports few of these functions, and none that takes Windows's forms on another system.
const { outputFiles } = buildSync({
  stdin: {
    contents: `export * from './normalize.ts'; export * from './urls.ts'`,
    resolveDir: path.join(repository, 'packages/node/src/paths'),
  },
  bundle: true,
  write: false,
  format: 'esm',
  platform: 'node',
})
const paths = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`)

test('Windows paths get forward slashes, and a share keeps its two', () => {
  assert.equal(paths.normalizeFor(true, 'C:\\app\\src\\..\\main.js'), 'C:/app/main.js')
  assert.equal(paths.normalizeFor(true, '\\\\host\\share\\a.js'), '//host/share/a.js')
  assert.equal(paths.normalizeFor(true, '//host/share/a.js'), '//host/share/a.js')
  assert.equal(paths.normalizeFor(true, '\\\\?\\C:\\app\\a.js'), 'C:/app/a.js')
  assert.equal(paths.normalizeFor(true, '\\\\?\\UNC\\host\\share\\a.js'), '//host/share/a.js')
  assert.equal(paths.normalizeFor(false, '/app//odd\\name.js'), '/app/odd\\name.js')
})

test('a path comes back from its /@fs/ URL', () => {
  for (const file of ['/app/a.js', 'C:/app/a.js']) assert.equal(paths.fsPathFromUrl(`${paths.fsUrl(file)}?raw`), file)
})

test('a drive is not a package', () => {
  assert.deepEqual(['C:/a', 'c:\\a', './a', 'https://a', '@scope/a', 'a'].filter(paths.isBareImport), ['@scope/a', 'a'])
})

test('a folder holds only whole components, in any letter case on Windows', () => {
  assert.equal(paths.isInside('C:/app', 'c:/App/a.js', true), true)
  assert.equal(paths.isInside('/app', '/App/a.js', false), false)
  assert.equal(paths.isInside('C:/app', 'C:/app-secrets/a.js', true), false)
})

test('removing a parameter undoes adding it, whatever else the URL holds', () => {
  const random = seededRandom(1)
  for (let round = 0; round < 500; round++) {
    const query = Array.from({ length: random.int(4) }, () =>
      random.pick(['t=5', 'imports', 'a=%20', 'lang.css', 'v=import']),
    )
    const url =
      random.pick(['/a.js', 'C:/a b.css', '\0virtual']) +
      (query.length ? `?${query.join('&')}` : '') +
      random.pick(['', '#x?import'])
    assert.equal(paths.hasQuery(url, 'import'), false)
    assert.equal(paths.removeImportQuery(paths.injectQuery(url, 'import')), url)
    assert.equal(paths.removeTimestampQuery(paths.injectQuery(url, 't=1700000000000')), url)
  }
})

test('the workspace root is the monorepo’s, or else the nearest package', (t) => {
  const project = createProject(t, { 'apps/web/package.json': {}, 'apps/web/src/main.js': '' })
  assert.equal(searchForWorkspaceRoot(project.path('apps/web/src')), project.path('apps/web'))
  project.write('package.json', { workspaces: ['apps/*'] })
  assert.equal(searchForWorkspaceRoot(project.path('apps/web/src')), project.root)
})
