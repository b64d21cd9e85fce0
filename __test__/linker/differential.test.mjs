import { test } from 'node:test'
import { compare } from './differential.mjs'

test('generated graphs log the same built as they do in Node', async () => {
  for (let seed = 0; seed < 200; seed++) await compare(seed)
})

test('so do the graphs on which a longer run once found a difference', async () => {
  for (const seed of [282, 5517]) await compare(seed)
})
