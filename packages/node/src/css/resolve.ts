import { checkPublicFile } from '../assets/public.ts'
import type { PartialEnvironment } from '../config/environment.ts'
import type { ResolvedConfig } from '../config/types.ts'
import { codedError, placeIn, positionAt } from '../log/errors.ts'
import { applyAlias, findAlias } from '../resolve/alias.ts'
import { createIdResolver } from '../resolve/id-resolver.ts'
import { nativeResolveOptions, resolverPerEnvironment } from '../resolve/native.ts'

const conditions = (...names: string[]) => ({ mainFields: names, conditions: [...names, 'development|production'] })

const OPTIONS = {
  url: { extensions: [], tryIndex: false },
  css: { extensions: ['.css'], tryIndex: false, ...conditions('style') },
  less: { extensions: ['.less', '.css'], tryIndex: false, tsconfigPaths: false, ...conditions('less', 'style') },
  sass: { extensions: ['.scss', '.sass', '.css'], tryIndex: true, tryPrefix: '_', ...conditions('sass', 'style') },
}

export type ReferenceKind = keyof typeof OPTIONS
type Resolver = ReturnType<typeof createIdResolver>

const resolvers = new WeakMap<ResolvedConfig, Partial<Record<ReferenceKind, Resolver>>>()

/** In a sheet, a name without `./` is first a neighbouring file and then a package. */
export function resolveReference(
  environment: PartialEnvironment,
  kind: ReferenceKind,
  specifier: string,
  importer: string,
  aliasOnly = false,
): Promise<string | undefined> {
  const config = environment.getTopLevelConfig()
  const made = resolvers.get(config) ?? {}
  resolvers.set(config, made)
  made[kind] ??= createIdResolver(config, { ...OPTIONS[kind], preferRelative: true })
  return made[kind](environment, specifier, importer, aliasOnly)
}

/** Work that yields each name to resolve, so that it can be run with or without waiting. A refusal is a miss. */
export type Resolving<Result> = Generator<
  [kind: ReferenceKind, specifier: string, importer: string, aliasOnly?: boolean],
  Result,
  string | undefined
>

export async function runAsync<Result>(environment: PartialEnvironment, work: Resolving<Result>): Promise<Result> {
  let step = work.next()
  while (!step.done) step = work.next(await resolveReference(environment, ...step.value).catch(() => undefined))
  return step.value
}

/** Only an alias with a resolver of its own ever makes resolving wait. */
export function canRunSync({ config }: PartialEnvironment): boolean {
  return config.resolve.alias.every(({ customResolver }) => !customResolver)
}

const engineResolvers: Partial<Record<ReferenceKind, ReturnType<typeof resolverPerEnvironment>>> = {}

export function runSync<Result>(environment: PartialEnvironment, work: Resolving<Result>): Result {
  let step = work.next()
  while (!step.done) {
    const [kind, specifier, importer, aliasOnly] = step.value
    const alias = findAlias(environment.config.resolve.alias, specifier)
    const aliased = alias && applyAlias(alias, specifier)
    step = work.next(
      (aliasOnly ? undefined : resolveInEngine(environment, kind, aliased ?? specifier, importer)) ?? aliased,
    )
  }
  return step.value
}

function engineResolver(environment: PartialEnvironment, kind: ReferenceKind) {
  engineResolvers[kind] ??= resolverPerEnvironment((each) => {
    return {
      ...nativeResolveOptions(each, { ...OPTIONS[kind], preferRelative: true }),
      externals: undefined,
      live: true,
    }
  })
  return engineResolvers[kind](environment)
}

function resolveInEngine(environment: PartialEnvironment, kind: ReferenceKind, specifier: string, importer: string) {
  try {
    return engineResolver(environment, kind).resolve(specifier, importer)?.id
  } catch {
    return undefined
  }
}

/** Advice, if the name that was not found differs from a file only in letter case. */
export function caseMismatch(environment: PartialEnvironment, kind: ReferenceKind, name: string, importer: string) {
  return engineResolver(environment, kind).caseMismatch(name, importer)
}

export function adviceForMiss(environment: PartialEnvironment, kind: ReferenceKind, name: string, importer: string) {
  const general = 'Check the path, install the package, or map the name to a file with `resolve.alias`.'
  return caseMismatch(environment, kind, name, importer) ?? general
}

/** The file that `@import` or `composes` names. */
export async function resolveSheet(environment: PartialEnvironment, specifier: string, importer: string) {
  const publicFile = checkPublicFile(specifier, environment.getTopLevelConfig())
  return publicFile ?? (await resolveReference(environment, 'css', specifier, importer))
}

/** `place` is in `source`, the importer's text. Without one, it is where the name first stands there. */
export function sheetNotFound(
  environment: PartialEnvironment,
  specifier: string,
  importer: string,
  source: string,
  place = positionAt(source, Math.max(source.indexOf(specifier), 0)),
): Error {
  const message = `Unable to resolve the style sheet "${specifier}" from ${importer}:${place.line}:${place.column}`
  const advice = adviceForMiss(environment, 'css', specifier, importer)
  return codedError('UNRESOLVED_IMPORT', `${message}\n${advice}`, placeIn(importer, source, place))
}
