import assert from 'node:assert/strict'
import fs from 'node:fs'
import path from 'node:path'
import { test } from 'node:test'
import { until } from '../support/index.mjs'
import { serve } from './serve.mjs'

async function watching(t, files, watch) {
  const { project, server } = await serve(t, files, { root: (each) => each.path('app'), server: { watch } })
  const events = []
  server.watcher.on('all', (event, file) =>
    events.push(`${event} ${path.relative(project.root, file).replaceAll(path.sep, '/')}`),
  )
  await until(() => server.watcher.getWatched()[project.path('app')]?.length)
  /** Runs `action`, and checks that it gives these events and no others. */
  async function gives(action, ...expected) {
    action()
    await until(
      () => events.length >= expected.length,
      () => `${expected}, and found ${events}`,
    )
    assert.deepEqual(events.splice(0).sort(), expected.sort())
  }
  return { project, watcher: server.watcher, events, gives }
}

test('a save is one change, however the editor makes it', async (t) => {
  const { project, gives } = await watching(t, { 'app/a.js': '0' }, { ignored: ['**/*.tmp'] })
  const [file, temporary] = [project.path('app/a.js'), project.path('app/a.tmp')]
  const saves = [
    () => fs.writeFileSync(file, '1'),
    () => (fs.writeFileSync(temporary, '2'), fs.renameSync(temporary, file)),
    () => (fs.renameSync(file, temporary), fs.writeFileSync(file, '3'), fs.rmSync(temporary)),
    () => (fs.rmSync(file), fs.writeFileSync(file, '4')),
  ]
  for (const save of saves) await gives(save, 'change app/a.js')
  await gives(() => fs.rmSync(file), 'unlink app/a.js')
})

test('folders that appear, move or are swapped report their files', async (t) => {
  const { project, events, gives } = await watching(t, { 'app/a.js': '', 'spare/x.js': '1', 'spare/new.js': '1' })
  const move = (from, to) => fs.renameSync(project.path(from), project.path(to))
  project.write({ 'staged/x.js': '1', 'app/node_modules/y.js': '1' })
  await gives(() => move('staged', 'app/one'), 'addDir app/one', 'add app/one/x.js')
  await gives(
    () => move('app/one', 'app/two'),
    'addDir app/two',
    'add app/two/x.js',
    'unlink app/one/x.js',
    'unlinkDir app/one',
  )
  await gives(() => project.write('app/two/x.js', '2'), 'change app/two/x.js')

  // A swap is two moves. If the watcher looks between their events, it reports the files a second time.
  move('app/two', 'gone')
  move('spare', 'app/two')
  await until(() => events.includes('change app/two/x.js') && events.includes('add app/two/new.js'))
  project.write('app/two/later.js', '1')
  await until(() => events.includes('add app/two/later.js'))
  assert.doesNotMatch(events.join(), /unlink|addDir/)
})

test('a file outside the root is watched by itself, until it is unwatched', async (t) => {
  const { project, watcher, gives } = await watching(t, { 'app/a.js': '1', 'lib/a.js': '1', 'lib/b.js': '1' })
  watcher.add([project.path('lib/a.js'), project.path('lib/later.js')])
  assert.deepEqual(watcher.getWatched()[project.path('lib')], ['a.js'])
  await gives(
    () => project.write({ 'lib/b.js': '2', 'lib/a.js': '2', 'lib/later.js': '2' }),
    'change lib/a.js',
    'add lib/later.js',
  )
  watcher.unwatch(project.path('lib/a.js'))
  await gives(() => project.write({ 'lib/a.js': '3', 'app/a.js': '3' }), 'change app/a.js')
})

test('a function in `ignored` is honoured', async (t) => {
  const { project, gives } = await watching(
    t,
    { 'app/a.js': '1', 'app/b.js': '1' },
    { ignored: (file) => file.endsWith('b.js') },
  )
  await gives(() => project.write({ 'app/b.js': '22', 'app/a.js': '22' }), 'change app/a.js')
})

test('a listener that comes after the watcher is ready still hears of it', async (t) => {
  const { server } = await serve(t, {})
  let calls = 0
  server.watcher.once('ready', () => calls++)
  await until(() => calls === 1)
  server.watcher.once('ready', () => calls++)
  await until(() => calls === 2)
})
