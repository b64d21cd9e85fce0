import { test } from 'node:test'
import { compare } from './differential.mjs'

test('generated graphs log the same built as they do in Node', async () => {
  for (let seed = 0; seed < 200; seed++) await compare(seed)
})
