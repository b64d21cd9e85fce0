import { resolveAddon } from '../addon/resolve.ts'
import type { NativeAlias, NativePattern, NativeResolveOptions, NativeResolver, Resolution } from '../addon/resolve.ts'
import type { PartialEnvironment } from '../config/environment.ts'
import { withoutNullish } from '../config/unset.ts'
import { errorFromDiagnostic } from '../log/errors.ts'
import { resolvePath } from '../paths/index.ts'
import type { Alias, InternalResolveOptions } from './options.ts'

export type ResolveOverrides = Partial<InternalResolveOptions>

function nativePattern(pattern: string | RegExp): NativePattern {
  return typeof pattern === 'string' ? pattern : { source: pattern.source, flags: pattern.flags }
}

/** Gives nothing if an entry needs JavaScript. */
export function nativeAliases(aliases: readonly Alias[]): NativeAlias[] | undefined {
  if (aliases.some((entry) => entry.customResolver || typeof entry.replacement !== 'string')) return undefined
  return aliases.map(({ find, replacement }) => ({ find: nativePattern(find), replacement }))
}

function patternsOrAll(option: InternalResolveOptions['noExternal']): boolean | NativePattern[] {
  return typeof option === 'boolean' ? option : [option].flat().filter(Boolean).map(nativePattern)
}

/** An environment's options as the engine takes them. Aliases are a step of their own, and are left out. */
export function nativeResolveOptions(
  { config }: PartialEnvironment,
  overrides: ResolveOverrides = {},
): NativeResolveOptions {
  const given = withoutNullish(overrides)
  const { root, isProduction, command, consumer } = config
  const options = { root, isProduction, isBuild: command === 'build', asSrc: true, ...config.resolve, ...given }
  const mode = options.isProduction ? 'production' : 'development'
  const inMode = (conditions: string[]) => conditions.map((name) => (name === 'development|production' ? mode : name))
  const externals = {
    external: patternsOrAll(options.external),
    noExternal: patternsOrAll(options.noExternal),
    conditions: inMode(options.externalConditions),
    apply: options.isBuild,
  }
  return {
    root: options.root,
    mainFields: options.mainFields,
    conditions: inMode(options.conditions),
    extensions: options.extensions,
    dedupe: options.dedupe,
    preserveSymlinks: options.preserveSymlinks,
    tsconfigPaths: options.tsconfigPaths,
    tsconfig: config.tsconfig && resolvePath(root, config.tsconfig),
    asSrc: options.asSrc,
    preferRelative: options.preferRelative,
    tryIndex: options.tryIndex,
    tryPrefix: options.tryPrefix,
    builtins: options.builtins.map(nativePattern),
    browser: consumer === 'client',
    isProduction: options.isProduction,
    ignorePackageType: config.legacy?.inconsistentCjsInterop,
    live: command === 'serve',
    externals: consumer === 'server' ? externals : undefined,
  }
}

/** The engine's resolver, with its failures thrown. It caches what it reads from the disk. */
export class Resolver {
  #native: NativeResolver

  constructor(options: NativeResolveOptions) {
    this.#native = new (resolveAddon().Resolver)(JSON.stringify(options))
  }

  resolve(specifier: string, importer?: string | null, isRequire = false): Resolution | undefined {
    const outcome = this.#native.resolve(specifier, importer ?? undefined, isRequire)
    if (outcome && 'error' in outcome) throw errorFromDiagnostic(outcome.error)
    return outcome ?? undefined
  }

  /** What its package declares about a file. */
  describe(id: string): Resolution {
    return this.#native.describe(id)
  }

  shouldExternalize(specifier: string, importer?: string): boolean {
    return this.#native.shouldExternalize(specifier, importer)
  }

  /** Advice for an import that led nowhere. */
  explainMiss(specifier: string, importer?: string): string {
    return this.#native.explainMiss(specifier, importer)
  }

  /** The advice for an address in a sheet or a page, if a file differs from it only in letter case. */
  caseMismatch(address: string, importer: string): string | undefined {
    // There, a name without `./` may be a neighbouring file too.
    const advice = [address, `./${address}`].map((specifier) => this.explainMiss(specifier, importer))
    return advice.find((text) => text.includes('letter case'))
  }
}

/** Makes a resolver for each environment, when it is first needed: until then plugins may change the options. */
export function resolverPerEnvironment(
  optionsFor: (environment: PartialEnvironment) => NativeResolveOptions,
): (environment: PartialEnvironment) => Resolver {
  const resolvers = new WeakMap<PartialEnvironment, Resolver>()
  return (environment) => {
    if (!resolvers.has(environment)) resolvers.set(environment, new Resolver(optionsFor(environment)))
    return resolvers.get(environment)!
  }
}

/** The resolver behind an environment's built-in plugin. */
export const resolverOf = resolverPerEnvironment(nativeResolveOptions)
