import { createRequire } from 'node:module'
import path from 'node:path'
import type picomatch from 'picomatch'
import type { FilterExpression, HookFilter, Plugin, PluginOption, StringFilter } from './types.ts'

export type FilterPattern = ReadonlyArray<string | RegExp> | string | RegExp | null

type Field = 'id' | 'importer' | 'code' | 'moduleType'
export type FilterSubject = { [F in Field]?: string }

/** Every form of hook filter, reduced to one tree that both JavaScript and Rust evaluate. */
export type Condition =
  | { op: 'all' | 'any'; of: Condition[] }
  | { op: 'not'; of: Condition }
  | { op: 'regex'; field: Field; source: string; flags: string; clean?: boolean }
  | { op: 'equals' | 'contains'; field: Field; text: string; clean?: boolean }
  | { op: 'query'; key: string; value: boolean | string | { source: string; flags: string } }

const toList = <T>(value: T | readonly T[] | null | undefined): T[] => (value == null ? [] : ([value].flat() as T[]))
const slash = (file: string) => (path.sep === '\\' ? file.replaceAll('\\', '/') : file)
const plainRegex = ({ source, flags }: RegExp) => ({ source, flags: flags.replace(/[gyd]/g, '') })
const not = (of: Condition): Condition => ({ op: 'not', of })

function globToRegex(glob: string, base: string | false): RegExp {
  const anchored = base === false || glob.startsWith('**') || path.isAbsolute(glob)
  const pattern = anchored
    ? slash(glob)
    : path.posix.join(slash(base).replace(/[-^$*+?.()|[\]{}]/g, '\\$&'), slash(glob))
  return (createRequire(import.meta.url)('picomatch') as typeof picomatch).makeRe(pattern, { dot: true })
}

function patternCondition(field: Field, pattern: string | RegExp, base: string | false): Condition {
  if (typeof pattern !== 'string') return { op: 'regex', field, ...plainRegex(pattern) }
  if (field !== 'id') return { op: field === 'code' ? 'contains' : 'equals', field, text: pattern }
  const glob = patternCondition(field, globToRegex(pattern, base), base)
  return { op: 'any', of: [{ op: 'equals', field, text: slash(pattern) }, glob] }
}

function fieldCondition(field: Field, filter: StringFilter | undefined, base: string | false): Condition[] {
  if (filter == null) return []
  const bare = typeof filter === 'string' || Array.isArray(filter) || 'source' in filter
  const { include, exclude } = bare ? { include: filter, exclude: undefined } : filter
  const anyOf = (patterns: (string | RegExp)[]): Condition[] =>
    patterns.length ? [{ op: 'any', of: patterns.map((pattern) => patternCondition(field, pattern, base)) }] : []
  return [...anyOf(toList(exclude)).map(not), ...anyOf(toList(include))]
}

function expressionCondition(expression: FilterExpression): Condition {
  switch (expression.kind) {
    case 'and':
    case 'or':
      return { op: expression.kind === 'and' ? 'all' : 'any', of: expression.args.map(expressionCondition) }
    case 'include':
      return expressionCondition(expression.expr)
    case 'not':
    case 'exclude':
      return not(expressionCondition(expression.expr))
    case 'query': {
      const { key, pattern } = expression
      return { op: 'query', key, value: typeof pattern === 'object' ? plainRegex(pattern) : pattern }
    }
    default: {
      const { kind, pattern, params } = expression
      const subject = { field: kind === 'importerId' ? 'importer' : kind, clean: params?.cleanUrl } as const
      if (typeof pattern !== 'string') return { op: 'regex', ...subject, ...plainRegex(pattern) }
      return { op: kind === 'code' ? 'contains' : 'equals', ...subject, text: pattern }
    }
  }
}

/** In a list of composable filters the first that matches decides. With no `include`, the rest is let through. */
function listCondition(list: FilterExpression[]): Condition {
  const otherwise: Condition = { op: list.some(({ kind }) => kind === 'include') ? 'any' : 'all', of: [] }
  return list.reduceRight<Condition>(
    (rest, entry) => ({ op: entry.kind === 'exclude' ? 'all' : 'any', of: [expressionCondition(entry), rest] }),
    otherwise,
  )
}

/** The condition under which a hook is called, or nothing if it always is. Relative globs start at `cwd`. */
export function hookCondition(hook: unknown, cwd: string = process.cwd()): Condition | undefined {
  const filter = typeof hook === 'object' ? (hook as { filter?: HookFilter | FilterExpression[] })?.filter : undefined
  if (!filter) return undefined
  if (Array.isArray(filter)) return listCondition(filter)
  const of = (['moduleType', 'id', 'code'] as const).flatMap((field) => fieldCondition(field, filter[field], cwd))
  return of.length ? { op: 'all', of } : undefined
}

function compileCondition(condition: Condition): (subject: FilterSubject) => boolean {
  switch (condition.op) {
    case 'all':
    case 'any': {
      const tests = condition.of.map(compileCondition)
      if (tests.length === 1) return tests[0]
      const method = condition.op === 'all' ? 'every' : 'some'
      return (subject) => tests[method]((test) => test(subject))
    }
    case 'not': {
      const test = compileCondition(condition.of)
      return (subject) => !test(subject)
    }
    case 'query': {
      const { key, value } = condition
      const regex = typeof value === 'object' ? new RegExp(value.source, value.flags) : undefined
      return ({ id = '' }) => {
        const found = new URLSearchParams(/\?([^#]*)/.exec(id)?.[1]).get(key)
        if (typeof value === 'boolean') return (found !== null) === value
        return found !== null && (regex ? regex.test(found) : found === value)
      }
    }
    default: {
      const { field, clean } = condition
      const test = textTest(condition)
      return (subject) => {
        const text = subject[field]
        if (text === undefined) return false
        return test(field === 'code' ? text : slash(clean ? text.replace(/[?#].*$/s, '') : text))
      }
    }
  }
}

function textTest(condition: Extract<Condition, { field: Field }>): (text: string) => boolean {
  if (condition.op === 'regex') {
    const regex = new RegExp(condition.source, condition.flags)
    return (text) => regex.test(text)
  }
  return condition.op === 'equals' ? (text) => text === condition.text : (text) => text.includes(condition.text)
}

const compiledFilters = new WeakMap<object, (subject: FilterSubject) => boolean>()

/** Whether the hook's filter lets the call through. Filters are read on first use, since plugins set them late. */
export function matchesHookFilter(hook: unknown, subject: FilterSubject): boolean {
  const filter = typeof hook === 'object' ? (hook as { filter?: object })?.filter : undefined
  if (!filter) return true
  let test = compiledFilters.get(filter)
  if (!test) compiledFilters.set(filter, (test = compileCondition(hookCondition(hook) ?? { op: 'all', of: [] })))
  return test(subject)
}

/** Tests ids against globs and regular expressions. Virtual ids never match. */
export function createFilter(
  include?: FilterPattern,
  exclude?: FilterPattern,
  options?: { resolve?: string | false | null },
): (id: string | unknown) => boolean {
  const base = options?.resolve === false ? false : path.resolve(options?.resolve ?? '')
  const of = fieldCondition('id', { include: toList(include), exclude: toList(exclude) }, base)
  const test = compileCondition({ op: 'all', of })
  return (id) => typeof id === 'string' && !id.includes('\0') && test({ id })
}

export interface FilterOverrides {
  /** Which of several plugins to change. All of them by default. */
  pluginNamePattern?: (string | RegExp)[]
  resolveId?: Pick<HookFilter, 'id'> | FilterExpression[]
  load?: Pick<HookFilter, 'id'> | FilterExpression[]
  transform?: HookFilter | FilterExpression[]
}

/** Gives hook filters to plugins that lack them, so that fewer modules cross to JavaScript. */
export function withFilter<Option extends PluginOption>(option: Option, overrides: FilterOverrides): Option {
  if (!option) return option
  if (option instanceof Promise) return option.then((value: PluginOption) => withFilter(value, overrides)) as Option
  if (Array.isArray(option)) return option.map((entry: PluginOption) => withFilter(entry, overrides)) as Option
  const plugin = option as Plugin
  const isNamed = (name: string | RegExp) => (typeof name === 'string' ? name === plugin.name : name.test(plugin.name))
  if (overrides.pluginNamePattern && !overrides.pluginNamePattern.some(isNamed)) return option
  for (const name of ['resolveId', 'load', 'transform'] as const) {
    const hook = plugin[name]
    if (!hook || !overrides[name]) continue
    Object.assign(plugin, {
      [name]: { ...(typeof hook === 'object' ? hook : { handler: hook }), filter: overrides[name] },
    })
  }
  return option
}
