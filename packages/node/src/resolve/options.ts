import { builtinModules } from 'node:module'
import { withoutNullish } from '../config/unset.ts'
import type { Logger } from '../log/logger.ts'
import { CLIENT_ENTRY, ENV_ENTRY, fsUrl } from '../paths/index.ts'
import type { FunctionPluginHooks, NormalizedInputOptions, PluginContext } from '../plugin/types.ts'

export type ResolverFunction = FunctionPluginHooks['resolveId']

export interface ResolverObject {
  buildStart?: (this: PluginContext, options: NormalizedInputOptions) => void | Promise<void>
  resolveId: ResolverFunction
}

export interface Alias {
  /** A string matches the whole specifier, or its start up to a slash. */
  find: string | RegExp
  replacement: string
  /** @deprecated Use a plugin with `enforce: 'pre'` and a `resolveId` hook. */
  customResolver?: ResolverFunction | ResolverObject | null
}

export type AliasOptions = readonly Alias[] | { [find: string]: string }

export interface EnvironmentResolveOptions {
  /** The fields of `package.json` to try, before `main`, in a package without `exports`. */
  mainFields?: string[]
  /** The conditions of `exports` and `imports`. `development|production` stands for the one that applies. */
  conditions?: string[]
  /** The conditions by which the runtime will load external packages. */
  externalConditions?: string[]
  extensions?: string[]
  /** Packages that always come from the root, whoever imports them. */
  dedupe?: string[]
  /** Packages that a server environment compiles, where it would leave them to the runtime. */
  noExternal?: string | RegExp | (string | RegExp)[] | true
  /** Packages that a server environment leaves to the runtime, linked ones too. */
  external?: string[] | true
  /** Modules that the runtime provides. */
  builtins?: (string | RegExp)[]
}

export interface ResolveOptions extends EnvironmentResolveOptions {
  /** Identifies a file by the path that led to it, and not by its real path. */
  preserveSymlinks?: boolean
  /** Follows `paths` and `baseUrl` of the importer's tsconfig. */
  tsconfigPaths?: boolean
}

/** What `createIdResolver` and `config.createResolver` can override. */
export interface InternalResolveOptions extends Required<ResolveOptions> {
  root: string
  isBuild: boolean
  isProduction: boolean
  /** Reads `/x` as a URL below the root. */
  asSrc?: boolean
  tryIndex?: boolean
  /** Also tries each file name with this in front. */
  tryPrefix?: string
  /** Tries `x` as `./x` first. */
  preferRelative?: boolean
  isRequire?: boolean
  scan?: boolean
}

type Resolved = Required<ResolveOptions> & { alias: Alias[] }

export const defaultClientMainFields: readonly string[] = Object.freeze(['browser', 'module', 'jsnext:main', 'jsnext'])
export const defaultServerMainFields: readonly string[] = Object.freeze(defaultClientMainFields.slice(1))
export const defaultClientConditions: readonly string[] = Object.freeze(['module', 'browser', 'development|production'])
export const defaultServerConditions: readonly string[] = Object.freeze(['module', 'node', 'development|production'])
export const defaultExternalConditions: readonly string[] = Object.freeze(['node', 'module-sync'])

function nodeBuiltins(): (string | RegExp)[] {
  return [...builtinModules.filter((name) => !name.includes(':')), /^node:/, 'bun', /^bun:/]
}

/** Both forms of `resolve.alias` as a list. An entry whose two sides end in a slash loses both. */
export function normalizeAlias(alias: AliasOptions = []): Alias[] {
  const entries: readonly Alias[] = Array.isArray(alias)
    ? alias
    : Object.entries(alias).map(([find, replacement]) => ({ find, replacement }))
  return entries.map((entry) => {
    const { find, replacement } = entry
    const slashed = typeof find === 'string' && find.endsWith('/') && replacement.endsWith('/')
    return slashed ? { ...entry, find: find.slice(0, -1), replacement: replacement.slice(0, -1) } : { ...entry }
  })
}

/** The user's aliases, then those of the HMR client. */
export function resolveAliasOptions(alias: AliasOptions | undefined, logger: Logger): Alias[] {
  const entries = normalizeAlias(alias)
  if (entries.some(({ find }) => find === '/')) {
    logger.warn('`resolve.alias` maps "/", which also catches the URLs of your own files. Choose another prefix.')
  }
  if (entries.some((entry) => entry.customResolver)) {
    logger.warn(
      "`customResolver` in `resolve.alias` is deprecated. Use a plugin with `enforce: 'pre'` and `resolveId`.",
    )
  }
  // A `$` in the path would read as a reference to a group.
  const literally = (file: string) => fsUrl(file).replaceAll('$', '$$$$')
  return [
    ...entries,
    { find: /^\/?@vite\/env/, replacement: literally(ENV_ENTRY) },
    { find: /^\/?@vite\/client/, replacement: literally(CLIENT_ENTRY) },
  ]
}

export interface ResolveContext {
  /** Left out for the top-level options. */
  consumer?: 'client' | 'server'
  isSsrTargetWebworker?: boolean
  /** These three are the same in every environment. */
  alias: Alias[]
  preserveSymlinks?: boolean
  tsconfigPaths?: boolean
}

export function resolveResolveOptions(raw: ResolveOptions | undefined, context: ResolveContext): Resolved {
  const given = withoutNullish(raw ?? {})
  const isServer = context.consumer === 'server'
  const likeBrowser = !isServer || context.isSsrTargetWebworker
  const bundlesAll = context.isSsrTargetWebworker && given.noExternal === true
  return {
    externalConditions: [...defaultExternalConditions],
    extensions: ['.mjs', '.js', '.mts', '.ts', '.jsx', '.tsx', '.json'],
    dedupe: [],
    noExternal: [],
    external: [],
    mainFields: [...(likeBrowser ? defaultClientMainFields : defaultServerMainFields)],
    conditions: [...(likeBrowser ? defaultClientConditions : defaultServerConditions)],
    builtins: isServer && !bundlesAll ? nodeBuiltins() : [],
    ...given,
    preserveSymlinks: context.preserveSymlinks ?? given.preserveSymlinks ?? false,
    tsconfigPaths: context.tsconfigPaths ?? given.tsconfigPaths ?? false,
    alias: context.alias,
  }
}
