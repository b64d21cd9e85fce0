import assert from 'node:assert/strict'
import { test } from 'node:test'
import remapping from '@jridgewell/remapping'
import { TraceMap, originalPositionFor } from '@jridgewell/trace-mapping'
import MagicString from 'magic-string'
import { combineSourceMaps, readText } from 'vivace/native'
import { createProject, seededRandom } from '../support/index.mjs'

test('text reads the same in every Unicode encoding', (t) => {
  const project = createProject(t)
  const random = seededRandom(1)
  for (let round = 0; round < 100; round++) {
    const text = `a=${Array.from({ length: random.int(20) }, () => random.pick([...'x\r\n ü日😀'])).join('')}`
    const marked = `\ufeff${text}`
    const forms = [
      text,
      marked,
      Buffer.from(marked, 'utf16le'),
      Buffer.from(marked, 'utf16le').swap16(),
      Buffer.from(text, 'utf16le'),
    ]
    for (const form of forms) {
      project.write('file', form)
      assert.equal(readText(project.path('file')), text)
    }
  }
})

test('random bytes give their true text or a clear error', (t) => {
  const project = createProject(t)
  const random = seededRandom(2)
  const pieces = [[0xff, 0xfe], [0xfe, 0xff], [0xef, 0xbb, 0xbf], [0], [0x61], [0xd8], [0xc3, 0xbc], [0xfc], [0x0a]]
  const outcomes = new Set()
  for (let round = 0; round < 500; round++) {
    project.write('file', Buffer.from(Array.from({ length: random.int(6) }, () => random.pick(pieces)).flat()))
    try {
      outcomes.add(readText(project.path('file')).includes('\ufffd') ? 'garbled' : 'text')
    } catch (error) {
      outcomes.add(error.code)
    }
  }
  assert.deepEqual([...outcomes].sort(), ['INVALID_ENCODING', 'text'])
})

test('a declared charset is followed', (t) => {
  const project = createProject(t, { 'a.css': Buffer.from('@charset "iso-8859-1"; /* grüß */', 'latin1') })
  assert.match(readText(project.path('a.css')), /grüß/)
})

test('composed maps agree with an independent library', () => {
  const random = seededRandom(3)
  for (let round = 0; round < 50; round++) {
    let code = 'one two\nthree four five\n\nsix seven'
    const maps = []
    for (let step = 0; step < 3; step++) {
      const edited = new MagicString(code)
      for (let edit = 0; edit < 4; edit++)
        edited.appendLeft(random.int(code.length), random.pick(['\n', ' added ', ';']))
      maps.unshift(JSON.parse(edited.generateMap({ source: 'a.js', hires: 'boundary' }).toString()))
      code = edited.toString()
    }
    const [ours, theirs] = [combineSourceMaps('a.js', maps), remapping(maps, () => null)].map(
      (map) => new TraceMap(map),
    )
    for (const [index, text] of code.split('\n').entries()) {
      for (const { index: column } of text.matchAll(/\w+/g)) {
        const expected = originalPositionFor(theirs, { line: index + 1, column })
        if (expected.source) assert.deepEqual(originalPositionFor(ours, { line: index + 1, column }), expected)
      }
    }
  }
})

test('damaged mappings are refused, never a crash', () => {
  const random = seededRandom(4)
  const map = () => ({
    sources: ['a'],
    mappings: Array.from({ length: 1 + random.int(12) }, () => random.pick([...'ACDgz/+,;!'])).join(''),
  })
  const outcomes = new Set()
  for (let round = 0; round < 2000; round++) {
    try {
      outcomes.add(typeof combineSourceMaps('a', [map(), map()]).mappings)
    } catch (error) {
      outcomes.add(error.message.split(':')[0])
    }
  }
  assert.deepEqual([...outcomes].sort(), ['A source map cannot be read', 'string'])
})
