// A value of the wrong kind would otherwise fail deep in a path function or the engine, with no word of the option.
import { inspect } from 'node:util'
import { codedError } from '../log/errors.ts'
import type { OpenRecord, UserConfig } from './types.ts'

interface Rule {
  options: string[]
  accepts(value: unknown): boolean
  wanted: string
}

const RULES: Rule[] = [
  {
    options: ['root', 'cacheDir', 'envDir', 'tsconfig', 'build.outDir', 'build.assetsDir'],
    accepts: (value) => typeof value === 'string',
    wanted: 'a path (`fileURLToPath` makes one of a URL)',
  },
  {
    options: ['resolve.extensions', 'resolve.conditions', 'resolve.mainFields', 'resolve.dedupe'],
    accepts: Array.isArray,
    wanted: 'a list of strings',
  },
]

const valueAt = (config: OpenRecord, option: string): unknown =>
  option.split('.').reduce((section, key) => section?.[key], config)

export function validateConfig(config: UserConfig): void {
  for (const { options, accepts, wanted } of RULES) {
    for (const option of options) {
      const value = valueAt(config, option)
      if (!value || accepts(value)) continue
      throw codedError('INVALID_OPTION', `"${option}" has to be ${wanted}, not ${inspect(value, { depth: -1 })}.`)
    }
  }
}
