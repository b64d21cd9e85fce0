import { escapeRegExp } from '../code/spelling.ts'
import type { Alias } from './options.ts'

export function findAlias(aliases: readonly Alias[], specifier: string): Alias | undefined {
  return aliases.find(({ find }) =>
    // `search` ignores the `lastIndex` that a global expression carries from call to call.
    typeof find === 'string' ? specifier === find || specifier.startsWith(`${find}/`) : specifier.search(find) >= 0,
  )
}

export function applyAlias({ find, replacement }: Alias, specifier: string): string {
  const isLiteral = typeof find === 'string' && typeof replacement === 'string'
  return isLiteral ? replacement + specifier.slice(find.length) : specifier.replace(find, replacement)
}

/** Matches each of the names, alone or with a path after it. */
export function packagePattern(names: readonly string[]): RegExp {
  const escaped = names.map(escapeRegExp)
  return names.length > 0 ? new RegExp(`^(?:${escaped.join('|')})(?:/|$)`) : /(?!)/
}
