// Runs the tests of what is built. An argument picks the files whose path holds it; one with `--` goes to Node.
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { root, run } from './run.mjs'

const flags = process.argv.slice(2).filter((argument) => argument.startsWith('--'))
const wanted = process.argv.slice(2).filter((argument) => !argument.startsWith('--'))
const files = fs
  .readdirSync(path.join(root, '__test__'), { recursive: true })
  .map((file) => `__test__/${file.replaceAll(path.sep, '/')}`)
  .filter((file) => file.endsWith('.test.mjs') && (wanted.length === 0 || wanted.some((part) => file.includes(part))))
  .sort()

if (files.length === 0) {
  console.error(`No test file matches ${wanted.join(' or ')}.`)
  process.exit(1)
}
const settings = ['--test-reporter=spec', `--test-concurrency=${os.availableParallelism()}`, '--test-timeout=600000']
run(process.execPath, ['--test', ...settings, ...flags, ...files], { stdio: 'inherit' })
