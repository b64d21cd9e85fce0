import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'

const loaded = new Map<string, unknown>()

/** Loads an addon on first use, so that importing the package stays cheap. Each caller types its own part. */
export function addon<Bindings>(name: 'vivace' | 'vivace-legacy' = 'vivace'): Bindings {
  if (!loaded.has(name)) {
    const file = fileURLToPath(new URL(`../native/${name}.node`, import.meta.url))
    loaded.set(name, createRequire(import.meta.url)(file))
  }
  return loaded.get(name) as Bindings
}
