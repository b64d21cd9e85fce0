import assert from 'node:assert/strict'
import { test } from 'node:test'
import { createLogger, normalizePath, resolveConfig } from 'vivace'

const resolve = (config) => resolveConfig({ configFile: false, ...config }, 'build')

test('a value of the wrong kind is refused under the name of its option', async () => {
  const cases = [
    [{ root: new URL('.', import.meta.url) }, /"root" has to be a path/],
    [{ build: { outDir: 5 } }, /"build.outDir" has to be a path.*not 5/],
    [{ resolve: { extensions: '.js' } }, /"resolve.extensions" has to be a list/],
  ]
  for (const [config, message] of cases) await assert.rejects(resolve(config), { code: 'INVALID_OPTION', message })
})

test('a folder that is null takes its default', async () => {
  const { root, envDir } = await resolve({ root: null, envDir: null })
  assert.deepEqual([root, envDir], Array(2).fill(normalizePath(process.cwd())))
})

test('an unknown minifier gets a warning', async () => {
  const warnings = []
  const customLogger = { ...createLogger('silent'), warnOnce: (text) => warnings.push(text) }
  await resolve({ customLogger, build: { minify: 'uglify' } })
  assert.match(warnings.join(), /build\.minify is "uglify"/)
})
