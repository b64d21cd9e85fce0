import path from 'node:path'
import { dataOf } from '../addon/script.ts'
import type { ResolvedConfig } from '../config/types.ts'
import { codeFrame, codedError } from '../log/errors.ts'
import { cleanUrl, importFromProject, resolveFromProject, resolvePath } from '../paths/index.ts'
import type { ExistingRawSourceMap } from '../plugin/types.ts'
import { minifyChunk } from './minify.ts'
import { type ESBuildOptions, convertEsbuildOptions } from './options.ts'
import { type RawSourceMap, combineSourceMaps } from './source-maps.ts'
import type { EsbuildTransformOptions, OxcTransformOptions } from './transform-types.ts'
import { type FoundTsconfig, configuredTsconfig, settingsFor, transformWithOxc } from './transform.ts'

interface EsbuildMessage {
  text: string
  location?: { line: number; column: number } | null
}

export interface ESBuildTransformResult {
  code: string
  map: RawSourceMap
  warnings: EsbuildMessage[]
}

interface Esbuild {
  transform(code: string, options: object): Promise<{ code: string; map: string; warnings: EsbuildMessage[] }>
}

type Attempt = Omit<ESBuildTransformResult, 'map'> & { map?: RawSourceMap }

const LOADERS: Record<string, string> = { mjs: 'js', cjs: 'js', mts: 'ts', cts: 'ts' }
/** What the engine can do in esbuild's place. */
const PORTABLE =
  /^(loader|target|jsx\w*|define|dropLabels|minify|sourcemap|sourcefile|tsconfigRaw|charset|legalComments|include|exclude)$/

/**
 * Uses the project's `esbuild`. Without one, the engine stands in as far as the options allow.
 * @deprecated Use `transformWithOxc`.
 */
export async function transformWithEsbuild(
  code: string,
  filename: string,
  options: EsbuildTransformOptions = {},
  inMap?: object,
  config?: ResolvedConfig,
  watcher?: { add(file: string): unknown },
): Promise<ESBuildTransformResult> {
  const extension = path.extname(/\.\w+$/.test(filename) ? filename : cleanUrl(filename)).slice(1)
  const full = {
    sourcemap: true,
    sourcefile: filename,
    ...options,
    loader: options.loader ?? LOADERS[extension] ?? extension,
  }
  const root = config?.root ?? process.cwd()
  const isTypeScript = /^tsx?$/.test(full.loader)
  if (typeof options.tsconfigRaw !== 'string' && (isTypeScript || options.tsconfigRaw)) {
    const found = isTypeScript ? findTsconfig(filename, config) : null
    if (found) watcher?.add(found.path)
    full.tsconfigRaw = { compilerOptions: compilerOptionsFor(found, options) }
  }
  const isPortable = (key: string) => PORTABLE.test(key) || options[key] === undefined || options[key] === 'esm'
  const standsIn =
    !resolveFromProject('esbuild', root) && /^[jt]sx?$/.test(full.loader) && Object.keys(options).every(isPortable)
  const { map, ...result } = await (standsIn
    ? withEngine(code, filename, full)
    : withEsbuild(code, filename, full, root))
  const maps = map ? [map, ...(inMap ? [inMap as ExistingRawSourceMap] : [])] : []
  return { ...result, map: combineSourceMaps(filename, maps) }
}

function findTsconfig(filename: string, config: ResolvedConfig | undefined): FoundTsconfig | null {
  return dataOf(
    settingsFor({ tsconfig: configuredTsconfig(config) })
      .findTsconfig(resolvePath(filename))
      .runSync(),
  )
}

/** esbuild lets a tsconfig win over its own JSX options, where callers expect the opposite. */
function compilerOptionsFor(found: FoundTsconfig | null, options: EsbuildTransformOptions): Record<string, unknown> {
  const given = typeof options.tsconfigRaw === 'object' ? options.tsconfigRaw.compilerOptions : undefined
  const overridden: Record<string, unknown> = { ...options, target: undefined, jsxFragmentFactory: options.jsxFragment }
  const entries = Object.entries({ ...found?.compilerOptions, ...given })
  const kept = Object.fromEntries(entries.filter(([key, value]) => value !== null && overridden[key] === undefined))
  if (kept.target === undefined) kept.useDefineForClassFields ??= false
  return kept
}

async function withEsbuild(code: string, id: string, options: ESBuildOptions, root: string): Promise<Attempt> {
  const esbuild = await importFromProject<Esbuild>('esbuild', root, 'these options of transformWithEsbuild')
  const { include: _include, exclude: _exclude, jsxInject: _jsxInject, ...own } = options
  try {
    const result = await esbuild.transform(code, own)
    return { ...result, map: result.map ? JSON.parse(result.map) : undefined }
  } catch (cause) {
    const { message, errors } = cause as Error & { errors?: EsbuildMessage[] }
    const loc = errors?.[0]?.location
    if (!loc) throw cause
    throw Object.assign(codedError('PARSE_ERROR', message, { id, loc, frame: codeFrame(code, loc), cause }), { errors })
  }
}

async function withEngine(source: string, id: string, options: ESBuildOptions): Promise<Attempt> {
  const { jsx, define, dropLabels } = convertEsbuildOptions(options)
  const { target, tsconfigRaw = {} } = options
  const tsconfig: Extract<OxcTransformOptions['tsconfig'], object> =
    typeof tsconfigRaw === 'string' ? JSON.parse(tsconfigRaw) : tsconfigRaw
  const sourcemap = Boolean(options.sourcemap)
  const { code, map, warnings } = await transformWithOxc(source, id, {
    jsx,
    define,
    dropLabels,
    target,
    sourcemap,
    lang: options.loader as OxcTransformOptions['lang'],
    // esbuild's default is the classic runtime.
    tsconfig: { compilerOptions: { jsx: 'react', ...tsconfig.compilerOptions } },
  })
  const messages = warnings.map(({ message, loc }) => ({ text: message, location: loc }))
  if (!options.minify) return { code, map, warnings: messages }
  const small = await minifyChunk(id, code, { compress: { target }, sourcemap })
  return {
    code: `${small.code}\n`,
    map: map && small.map && combineSourceMaps(id, [small.map, map]),
    warnings: messages,
  }
}
