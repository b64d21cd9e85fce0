// Output options: the `outputOptions` hooks, defaults and checks.
import { codedError } from '../../log/errors.ts'
import { flattenPlugins, getSortedPluginsByHook } from '../../plugin/hooks.ts'
import type { Plugin } from '../../plugin/types.ts'
import type { Build } from '../scan/build.ts'
import { sanitizeFileName } from './names.ts'
import type { AddonFunction, InternalModuleFormat, NormalizedOutputOptions, OutputOptions } from './types.ts'

const FORMATS: Record<string, InternalModuleFormat> = {
  es: 'es',
  esm: 'es',
  module: 'es',
  cjs: 'cjs',
  commonjs: 'cjs',
  iife: 'iife',
  umd: 'umd',
  amd: 'amd',
  system: 'system',
  systemjs: 'system',
}

const KNOWN_OPTIONS = new Set(
  `dir file format plugins cleanDir entryFileNames chunkFileNames assetFileNames hashCharacters sanitizeFileName
  codeSplitting advancedChunks manualChunks inlineDynamicImports preserveModules preserveModulesRoot virtualDirname
  minifyInternalExports strictExecutionOrder hoistTransitiveImports name extend globals paths amd exports esModule
  strict dynamicImportInCjs externalLiveBindings polyfillRequire generatedCode topLevelVar banner footer intro outro
  postBanner postFooter minify keepNames comments legalComments charset sourcemap sourcemapBaseUrl sourcemapFileNames
  sourcemapDebugIds sourcemapExcludeSources sourcemapIgnoreList sourcemapPathTransform shareModules`.split(/\s+/),
)

export interface ResolvedOutput {
  /** After the hooks, without defaults. */
  given: OutputOptions
  options: NormalizedOutputOptions
  /** The build's plugins, then the output's own. */
  plugins: Plugin[]
}

export async function resolveOutputOptions(build: Build, initial: OutputOptions): Promise<ResolvedOutput> {
  const ownPlugins = await flattenPlugins(initial.plugins)
  const plugins = [...(build.plugins as Plugin[]), ...ownPlugins]
  let given = initial
  for (const plugin of getSortedPluginsByHook('outputOptions', plugins)) {
    given = (build.callSync(plugin, 'outputOptions', [given]) as OutputOptions | undefined) ?? given
  }
  const options = normalize(given, ownPlugins)
  check(given, options, Object.keys(build.options.input).length)
  for (const name of unsupportedOptions(given)) {
    build.log('warn', {
      code: 'UNKNOWN_OPTION',
      message: `The option "output.${name}" is not supported and is ignored.`,
    })
  }
  return { given, options, plugins }
}

export function normalizeFormat(format: string = 'es'): InternalModuleFormat {
  if (Object.hasOwn(FORMATS, format)) return FORMATS[format]
  throw invalid(`"output.format" cannot be "${format}". Use "es", "cjs", "iife", "umd", "amd" or "system".`)
}

const invalid = (message: string) => codedError('INVALID_OPTION', message)

function toAddon(addon: string | AddonFunction = ''): AddonFunction {
  return typeof addon === 'function' ? addon : () => addon
}

function normalize(given: OutputOptions, plugins: Plugin[]): NormalizedOutputOptions {
  const format = normalizeFormat(given.format)
  const isSingleFile = format === 'iife' || format === 'umd'
  const codeSplitting = given.codeSplitting ?? given.advancedChunks ?? !(given.inlineDynamicImports ?? isSingleFile)
  const minify = given.minify ?? 'dce-only'
  const { comments = true, sanitizeFileName: sanitize = true } = given
  const keeps = (kind: 'legal' | 'annotation' | 'jsdoc') => (typeof comments === 'object' ? comments[kind] : comments)
  return {
    ...given,
    format,
    plugins,
    dir: given.dir ?? (given.file ? undefined : 'dist'),
    entryFileNames: given.entryFileNames ?? '[name].js',
    chunkFileNames: given.chunkFileNames ?? '[name]-[hash].js',
    assetFileNames: given.assetFileNames ?? 'assets/[name]-[hash][extname]',
    hashCharacters: given.hashCharacters ?? 'base64',
    sanitizeFileName: typeof sanitize === 'function' ? sanitize : sanitize ? sanitizeFileName : (name) => name,
    codeSplitting,
    inlineDynamicImports: codeSplitting === false,
    preserveModules: given.preserveModules ?? false,
    virtualDirname: given.virtualDirname ?? '_virtual',
    minifyInternalExports:
      given.minifyInternalExports ?? (!given.preserveModules && (format === 'es' || minify === true)),
    exports: given.exports ?? 'auto',
    esModule: given.esModule ?? 'if-default-prop',
    extend: given.extend ?? false,
    globals: given.globals ?? {},
    dynamicImportInCjs: given.dynamicImportInCjs ?? true,
    externalLiveBindings: given.externalLiveBindings ?? true,
    banner: toAddon(given.banner),
    footer: toAddon(given.footer),
    intro: toAddon(given.intro),
    outro: toAddon(given.outro),
    postBanner: toAddon(given.postBanner),
    postFooter: toAddon(given.postFooter),
    minify,
    comments: {
      legal: given.legalComments ? given.legalComments === 'inline' : (keeps('legal') ?? true),
      annotation: keeps('annotation') ?? true,
      jsdoc: keeps('jsdoc') ?? true,
    },
    sourcemap: given.sourcemap ?? false,
    sourcemapDebugIds: given.sourcemapDebugIds ?? false,
    sourcemapExcludeSources: given.sourcemapExcludeSources ?? false,
  }
}

function check(given: OutputOptions, options: NormalizedOutputOptions, inputCount: number): void {
  const { format, inlineDynamicImports, preserveModules } = options
  if (given.file && given.dir) throw invalid('Set either "output.file" for one chunk or "output.dir", not both.')
  if (inlineDynamicImports && (preserveModules || inputCount > 1)) {
    const cause = format === 'iife' || format === 'umd' ? `the format "${format}"` : '"output.codeSplitting: false"'
    const subject = preserveModules ? '"output.preserveModules" writes' : 'Several inputs need'
    throw invalid(`${subject} many files, which cannot go with ${cause}.`)
  }
  if (given.inlineDynamicImports && given.manualChunks) {
    throw invalid('"output.inlineDynamicImports" writes one file, so it cannot go with "output.manualChunks".')
  }
  const preset = given.generatedCode?.preset
  if (preset && preset !== 'es5' && preset !== 'es2015') {
    throw invalid(`"output.generatedCode.preset" cannot be "${preset}". Use "es5" or "es2015".`)
  }
  if (given.hashCharacters && !['base64', 'base36', 'hex'].includes(given.hashCharacters)) {
    throw invalid(`"output.hashCharacters" cannot be "${given.hashCharacters}". Use "base64", "base36" or "hex".`)
  }
  if (given.exports && !['auto', 'named', 'default', 'none'].includes(given.exports)) {
    throw invalid(`"output.exports" cannot be "${given.exports}". Use "auto", "named", "default" or "none".`)
  }
  if (given.sourcemapBaseUrl && !URL.canParse(given.sourcemapBaseUrl)) {
    throw invalid(`"output.sourcemapBaseUrl" has to be an absolute URL, which "${given.sourcemapBaseUrl}" is not.`)
  }
}

function unsupportedOptions(given: OutputOptions): string[] {
  const names = Object.entries(given).flatMap(([name, value]) => (value == null || KNOWN_OPTIONS.has(name) ? [] : name))
  const splitting = typeof given.codeSplitting === 'object' ? given.codeSplitting : given.advancedChunks
  for (const name of ['inlineChunks', 'experimentalInlineCommonChunks']) {
    if (splitting && name in splitting) names.push(`codeSplitting.${name}`)
  }
  if (splitting?.groups?.some((group) => group.entriesAware)) names.push('codeSplitting.groups[].entriesAware')
  for (const name of ['externalLiveBindings', 'topLevelVar'] as const) {
    if (given[name] === false) names.push(`${name}: false`)
  }
  const staysReadable = given.minify === 'dce-only'
  const { comments } = given
  if (staysReadable && typeof comments === 'object' && comments.jsdoc === false) names.push('comments.jsdoc: false')
  return names
}

/** Reads an option such as `paths` or `globals`, which is a table or a function. */
export function lookUp(table: NormalizedOutputOptions['paths'] | undefined, id: string): string | undefined {
  return typeof table === 'function' ? table(id) : table && Object.hasOwn(table, id) ? table[id] : undefined
}
