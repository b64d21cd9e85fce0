import type { Environment } from '../../config/environment.ts'
import { defineValueToCode } from '../script/define.ts'

const PREFIX = 'import.meta.env.'

/** An object literal from `define` entries, in which a string is code and anything else is data. */
export function serializeEntries(entries: [string, unknown][]): string {
  const sorted = entries.toSorted(([a], [b]) => (a < b ? -1 : 1))
  return `{${sorted.map(([key, value]) => `${JSON.stringify(key)}: ${defineValueToCode(value)}`).join(', ')}}`
}

/** A module's `import.meta.env`, as code. */
export function envObject({ config }: Environment): string {
  const variables = { ...config.env, SSR: config.consumer === 'server' }
  const values = new Map<string, unknown>(Object.entries(variables).map(([key, value]) => [key, JSON.stringify(value)]))
  for (const [key, value] of Object.entries(config.define ?? {})) {
    if (key.startsWith(PREFIX)) values.set(key.slice(PREFIX.length), value)
  }
  return serializeEntries([...values])
}
