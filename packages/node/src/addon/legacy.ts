import fs from 'node:fs'
import { createRequire } from 'node:module'
import { DIST_DIR } from '../paths/own.ts'
import { addon } from './load.ts'
import { platformName } from './platform.ts'

/** `data` is the JSON of what the code needs, or of the failure if there is no `code`. `map` is JSON too. */
export interface LowerOutcome {
  code?: string
  map?: string
  data: string
}

interface LegacyBindings {
  lower(code: string, options: string): Promise<LowerOutcome>
  isEs5(targets: string): boolean
  helperLibrary(global: string, names: string[]): string
}

export const legacyAddon = (): LegacyBindings => addon<LegacyBindings>('vivace-legacy')

/** For the engine, which opens the file itself when it first meets a standard decorator. */
export function legacyAddonPath(): string {
  const local = `${DIST_DIR}/native/vivace-legacy.node`
  try {
    return fs.existsSync(local)
      ? local
      : createRequire(import.meta.url).resolve(`vivace-${platformName()}/vivace-legacy.node`)
  } catch {
    return local
  }
}
