import { type ScopedSheet, scopeNames } from '../../addon/css.ts'
import type { ResolvedConfig } from '../../config/types.ts'
import type { CSSOptions } from '../options.ts'
import type { BaseSheet, LoadBase, Sheet, SheetModule } from '../sheet.ts'

/** Options that leave the names as the engine makes them. */
const NATIVE_OPTIONS = new Set(['getJSON', 'localsConvention', 'scopeBehaviour', 'globalModulePaths', 'hashPrefix'])

export function hasNativeScoping(options: CSSOptions['modules']): boolean {
  const given = Object.entries(options || {})
  return given.every(([name, value]) => !value || (NATIVE_OPTIONS.has(name) && value !== 'pure'))
}

/** Gives nothing for a sheet that needs postcss-modules. */
export async function scopeNatively(
  config: ResolvedConfig,
  file: string,
  code: string,
  original: string,
  loadBase: LoadBase,
): Promise<Sheet | undefined> {
  const { scopeBehaviour, globalModulePaths = [] } = config.css.modules || {}
  const global = scopeBehaviour === 'global' || globalModulePaths.some((pattern) => file.match(pattern))
  const scoped = scopeNames(code, original, global)
  return scoped ? { code: scoped.css, module: await compose(scoped.exports, loadBase) } : undefined
}

/** Fills in the classes that come from other files. */
export async function compose(exports: ScopedSheet['exports'], loadBase: LoadBase): Promise<SheetModule> {
  const bases = new Set<BaseSheet>()
  const names: [string, string][] = []
  for (const [name, parts] of exports) {
    const classes: string[] = []
    for (const part of parts) {
      if (typeof part === 'string') {
        classes.push(part)
        continue
      }
      const base = await loadBase(part.specifier)
      bases.add(base)
      classes.push(base.module.names[part.name] ?? '')
    }
    names.push([name, classes.filter(Boolean).join(' ')])
  }
  return { names: Object.fromEntries(names), bases: [...bases] }
}
