// From an environment's config to the options of each output, a library's formats included.
import path from 'node:path'
import { normalizeFormat } from '../bundler/output/options.ts'
import type { ModuleFormat, OutputOptions, PreRenderedChunk } from '../bundler/output/types.ts'
import { colors } from '../log/colors.ts'
import { codedError } from '../log/errors.ts'
import { findNearestPackage } from '../paths/index.ts'
import { inputFiles, resolveInput } from './bundler-options.ts'
import type { BuildEnvironment } from './environment.ts'
import type { LibraryOptions } from './options.ts'

export function resolveOutputs(environment: BuildEnvironment): OutputOptions | OutputOptions[] {
  const { lib, rolldownOptions } = environment.config.build
  const given = lib ? libraryOutputs(environment, lib) : rolldownOptions.output
  return Array.isArray(given)
    ? given.map((output) => withDefaults(environment, output))
    : withDefaults(environment, given)
}

/** The folders that the outputs go to. */
export function outputFolders({ config }: Pick<BuildEnvironment, 'config'>): string[] {
  const { outDir, rolldownOptions } = config.build
  const folders = [rolldownOptions.output ?? {}].flat().map(({ dir }) => (dir ? path.resolve(dir) : outDir))
  return [...new Set(folders.map((folder) => path.resolve(config.root, folder)))]
}

export function minifyOptionsFor(
  { config }: BuildEnvironment,
  format: string,
): Pick<OutputOptions, 'minify' | 'comments'> {
  const { minify, lib } = config.build
  // Whoever bundles an ES library needs its annotations.
  const isReadAgain = Boolean(lib) && normalizeFormat(format) === 'es'
  const own = isReadAgain ? { compress: true, mangle: true, codegen: false } : true
  return {
    minify: minify === 'oxc' ? own : minify === false && 'dce-only',
    comments: { annotation: minify !== 'oxc' || isReadAgain, jsdoc: !minify, legal: minify !== 'oxc' },
  }
}

function withDefaults(environment: BuildEnvironment, given: OutputOptions = {}): OutputOptions {
  const { build, root, ssr, consumer, packageCache } = environment.config
  const { lib, assetsDir } = build
  checkOutput(environment, given)
  const format = given.format ?? 'es'
  const isServer = consumer === 'server'
  const isWebWorker = environment.name === 'ssr' && ssr.target === 'webworker'
  const manifest = lib || isServer ? findNearestPackage(root, packageCache)?.data : undefined
  const extension = lib || (isServer && !isWebWorker) ? scriptExtension(format, manifest?.type) : 'js'
  const hashed = path.posix.join(lib ? '' : assetsDir, `[name]-[hash].${extension}`)
  const isOneFile =
    format === 'umd' || format === 'iife' || (isWebWorker && inputFiles(resolveInput(environment)).length === 1)
  const minified = minifyOptionsFor(environment, format)
  const ofLibrary =
    lib && ((chunk: PreRenderedChunk) => libraryFileName(lib, format, chunk.name, manifest?.name, extension))
  return {
    format,
    exports: 'auto',
    sourcemap: build.sourcemap,
    name: lib ? lib.name : undefined,
    generatedCode: { preset: 'es2015' },
    entryFileNames: isServer ? `[name].${extension}` : ofLibrary || hashed,
    chunkFileNames: hashed,
    assetFileNames: lib ? '[name].[ext]' : path.posix.join(assetsDir, '[name]-[hash].[ext]'),
    codeSplitting: isOneFile && given.inlineDynamicImports === undefined ? false : undefined,
    minify: minified.minify,
    ...given,
    // The bundler's own paths start at the working directory, as they do on its command line.
    dir: given.dir ? path.resolve(given.dir) : path.resolve(root, build.outDir),
    preserveModulesRoot: given.preserveModulesRoot && path.resolve(given.preserveModulesRoot),
    comments:
      typeof given.comments === 'boolean' ? given.comments : { ...(minified.comments as object), ...given.comments },
  }
}

function checkOutput({ logger }: BuildEnvironment, given: OutputOptions): void {
  if (given.file) {
    const advice = 'Use "output.dir" and "output.entryFileNames" instead.'
    throw codedError('INVALID_OPTION', `"rolldownOptions.output.file" is not supported. ${advice}`)
  }
  if (given.sourcemap)
    logger.warnOnce(colors.yellow('Set "build.sourcemap" in place of "rolldownOptions.output.sourcemap".'))
}

/** The extension by which Node takes the file for what it is. */
function scriptExtension(format: ModuleFormat, packageType: unknown): string {
  const kind = normalizeFormat(format)
  if (packageType === 'module') return kind === 'cjs' || kind === 'umd' ? 'cjs' : 'js'
  return kind === 'es' ? 'mjs' : 'js'
}

function libraryFileName(
  lib: LibraryOptions,
  format: ModuleFormat,
  entry: string,
  packageName = '',
  extension: string,
) {
  if (typeof lib.fileName === 'function') return lib.fileName(format, entry)
  const name = lib.fileName || (typeof lib.entry === 'string' && packageName.replace(/^@[^/]*\//, '')) || entry
  return format === 'es' || format === 'cjs' ? `${name}.${extension}` : `${name}.${format}.${extension}`
}

function libraryOutputs(environment: BuildEnvironment, lib: LibraryOptions): OutputOptions[] {
  const { output } = environment.config.build.rolldownOptions
  const isSingle = inputFiles(resolveInput(environment)).length === 1
  if (Array.isArray(output) && lib.formats) {
    environment.logger.warn(colors.yellow('"build.lib.formats" is ignored, since "rolldownOptions.output" is a list.'))
  }
  const formats = lib.formats ?? (['es', isSingle ? 'umd' : 'cjs'] as const)
  const outputs = Array.isArray(output) ? output : formats.map((format) => ({ ...output, format }))
  for (const { format, name } of outputs) {
    if (format !== 'umd' && format !== 'iife') continue
    const formatsInQuestion = 'when output formats include "umd" or "iife".'
    if (!isSingle) throw codedError('INVALID_OPTION', `Multiple entry points are not supported ${formatsInQuestion}`)
    if (!name && !lib.name)
      throw codedError('INVALID_OPTION', `Option "build.lib.name" is required ${formatsInQuestion}`)
  }
  return outputs
}
