import { DEFAULT_ASSETS_RE } from '../assets/types.ts'
import { requireDependency } from '../paths/peers.ts'
import { createFilter } from '../plugin/filter.ts'

export function createAssetMatcher(patterns: (string | RegExp)[]): (file: string) => boolean {
  const isIncluded = patterns.length > 0 ? createFilter(patterns) : () => false
  return (file) => DEFAULT_ASSETS_RE.test(file) || isIncluded(file)
}

/** A pattern of `server.fs.deny` without a slash matches that name in any folder, in any letter case. */
export function createDenyMatcher(patterns: string[]): (file: string) => boolean {
  let matches: ((file: string) => boolean) | undefined
  return (file) => {
    const globs = () => patterns.map((pattern) => (pattern.includes('/') ? pattern : `**/${pattern}`))
    matches ??= requireDependency<typeof import('picomatch')>('picomatch')(globs(), { nocase: true, dot: true })
    return matches(file)
  }
}
