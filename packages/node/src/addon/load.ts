import { createRequire } from 'node:module'
import { codedError } from '../log/errors.ts'
import { DIST_DIR } from '../paths/own.ts'
import { platformName } from './platform.ts'

type AddonName = 'vivace' | 'vivace-legacy'

const loaded = new Map<AddonName, unknown>()

/** A package that was built on this machine holds its addons. A published one has them in a platform package. */
function load(name: AddonName): unknown {
  const failures: string[] = []
  for (const locate of [() => `${DIST_DIR}/native/${name}.node`, () => `vivace-${platformName()}/${name}.node`]) {
    try {
      return createRequire(import.meta.url)(locate())
    } catch (error) {
      failures.push(`  ${(error as Error).message.split('\n')[0]}`)
    }
  }
  const lines = [
    `Vivace has no native addon that runs on ${platformName()}:`,
    ...failures,
    'To build one, install Rust 1.95 or later, run `npm run build` and `npm pack` in a checkout of Vivace,',
    'and install that tarball. Installing Vivace from its git URL does the same.',
  ]
  throw codedError('MISSING_ADDON', lines.join('\n'))
}

/** Loads an addon on first use, so that importing the package stays cheap. Each caller types its own part. */
export function addon<Bindings>(name: AddonName = 'vivace'): Bindings {
  if (!loaded.has(name)) loaded.set(name, load(name))
  return loaded.get(name) as Bindings
}
