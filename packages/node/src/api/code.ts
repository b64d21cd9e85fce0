import type * as esbuild from '../code/esbuild.ts'

export type * as ESTree from '@oxc-project/types'
export type { ESBuildTransformResult } from '../code/esbuild.ts'
export { type MinifyOptions, type MinifyResult, minify, minifySync } from '../code/minify.ts'
export type { ESBuildOptions, JsonOptions, OxcOptions } from '../code/options.ts'
export { type ParseResult, type ParserOptions, parse, parseAst, parseAstAsync, parseSync } from '../code/parse.ts'
export { type ModuleRunnerTransformOptions, ssrTransform as moduleRunnerTransform } from '../code/ssr-transform.ts'
export type { EsbuildTransformOptions, OxcTransformOptions } from '../code/transform-types.ts'
export { type OxcTransformResult, transformWithOxc } from '../code/transform.ts'
export { Visitor, type VisitorObject } from '../code/visitor.ts'

/** @deprecated Use `transformWithOxc`. */
export const transformWithEsbuild: typeof esbuild.transformWithEsbuild = async (...parameters) =>
  (await import('../code/esbuild.ts')).transformWithEsbuild(...parameters)
