// `vite/native`: the engine's steps as plain functions, for build scripts. None of them reads a config.
import type { NativeResolveOptions } from './addon/resolve.ts'
import type * as optimizer from './optimizer/prebundle.ts'
import { resolvePath } from './paths/index.ts'
import { Resolver } from './resolve/native.ts'

export { type LexedImport, type LexedModule, lexImports } from './code/lex.ts'
export { type MinifyOptions, type MinifyResult, minify, minifySync } from './code/minify.ts'
export { type ParseResult, type ParserOptions, parse, parseAst, parseSync } from './code/parse.ts'
export { readText } from './code/read.ts'
export { type RawSourceMap, combineSourceMaps } from './code/source-maps.ts'
export type { OxcTransformOptions as TransformOptions } from './code/transform-types.ts'
export {
  type OxcTransformResult as TransformResult,
  transformSync,
  transformWithOxc as transform,
} from './code/transform.ts'
export { Visitor } from './code/visitor.ts'
export type { PrebundleOptions, PrebundledDependency } from './optimizer/prebundle.ts'

export type ResolveOptions = Pick<
  NativeResolveOptions,
  | 'root'
  | 'alias'
  | 'conditions'
  | 'mainFields'
  | 'extensions'
  | 'dedupe'
  | 'preserveSymlinks'
  | 'tsconfigPaths'
  | 'browser'
>

/** Gives the absolute path of the file, or nothing if there is none. */
export type Resolve = (specifier: string, importer?: string, kind?: 'import' | 'require') => string | undefined

/** The function remembers what it has read from the disk, so keep it for many calls. */
export function createResolver(options: ResolveOptions = {}): Resolve {
  const resolver = new Resolver({ ...options, root: resolvePath(options.root ?? '') })
  return (specifier, importer, kind) =>
    resolver.resolve(specifier, importer && resolvePath(importer), kind === 'require')?.id
}

export const prebundle: typeof optimizer.prebundle = async (options) =>
  (await import('./optimizer/prebundle.ts')).prebundle(options)
