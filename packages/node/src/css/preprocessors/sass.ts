import path from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { isFile, normalizePath } from '../../paths/index.ts'
import { adviceForMiss, canRunSync, type Resolving, runAsync, runSync } from '../resolve.ts'
import type { Job, Sheet } from '../sheet.ts'
import { type Input, preprocessorError, readRebased } from './input.ts'
import type { SassPreprocessorOptions } from './options.ts'
import { compileAsync, loadSass } from './sass-compiler.ts'

interface ImportContext {
  containingUrl: URL | null
  fromImport: boolean
}

interface SassError {
  message: string
  sassMessage?: string
  sassStack?: string
  span?: { url?: URL | null; text: string; start: { line: number; column: number } }
}

export async function compileSass(job: Job, input: Input): Promise<Sheet> {
  const { environment } = job
  const { sass, embedded } = loadSass(environment.config.root)
  const { importers = [], functions } = input.options as SassPreprocessorOptions
  // In JavaScript, Sass takes much longer when it has to be ready to wait at every step.
  const mayWait = functions || input.options.importer || importers.some((it) => 'load' in it || 'findFileUrl' in it)
  const isSync = !embedded && !mayWait && canRunSync(environment)
  const run = isSync ? runSync : runAsync
  const importer = {
    canonicalize: (url: string, context: ImportContext) => run(environment, canonicalize(url, context, input.file)),
    load: (url: URL) => run(environment, load(job, url, input.file)),
  }
  const options = {
    ...input.options,
    url: pathToFileURL(input.file),
    syntax: input.language === 'sass' ? 'indented' : 'scss',
    sourceMap: job.sourcemap,
    importers: [...importers, importer],
    importer: input.options.importer ?? importer,
  }
  try {
    const result = isSync ? sass.compileString(input.source, options) : await compileAsync(sass, input.source, options)
    const { css, loadedUrls, sourceMap } = result
    for (const url of loadedUrls) if (url.protocol === 'file:') job.deps.add(pathOf(url))
    const sources = sourceMap?.sources.map((source) => (source.startsWith('file:') ? pathOf(source) : source)) ?? []
    // The mark that compressed output starts with would land in the middle of a bundle.
    return { code: css.replace(/^\uFEFF/, ''), map: sourceMap && { ...sourceMap, sources } }
  } catch (cause) {
    const { message, sassMessage = message, sassStack = '', span } = cause as SassError
    const file = span?.url?.protocol === 'file:' ? pathOf(span.url) : undefined
    if (file) job.deps.add(file)
    const loc = file && span ? { line: span.start.line + 1, column: span.start.column } : undefined
    const stack = sassStack.trim().includes('\n') ? `\n${sassStack.trimEnd()}` : ''
    const missing = sassMessage.startsWith("Can't find stylesheet") && /["'](.+?)["']/.exec(span?.text ?? '')?.[1]
    const help = missing ? adviceForMiss(environment, 'sass', missing, file ?? input.file) : undefined
    throw preprocessorError(input, { tool: 'sass', message: sassMessage + stack, file, loc, help, cause })
  }
}

const pathOf = (url: URL | string) => normalizePath(fileURLToPath(url))

function* canonicalize(
  url: string,
  { containingUrl, fromImport }: ImportContext,
  entry: string,
): Resolving<URL | null> {
  const importer = containingUrl?.protocol === 'file:' ? pathOf(containingUrl) : entry
  const specifier = url.startsWith('file:') ? pathOf(url) : url
  let file = url.startsWith('file:') ? findOnDisk(specifier, fromImport) : undefined
  for (const name of [specifier, asPartial(specifier)]) {
    file ??= findOnDisk((yield ['sass', name, importer]) ?? '', fromImport)
  }
  return file ? pathToFileURL(file) : null
}

function* load(job: Job, url: URL, entry: string): Resolving<object> {
  const file = pathOf(url)
  const syntax = file.endsWith('.sass') ? 'indented' : file.endsWith('.css') ? 'css' : 'scss'
  job.deps.add(file)
  return { contents: yield* readRebased(file, entry), syntax, sourceMapUrl: url }
}

const asPartial = (name: string) => name.replace(/[^/]+$/, '_$&')

/** Sass's own search: extensions, partials, and the index of a folder. */
function findOnDisk(name: string, fromImport: boolean): string | undefined {
  if (!path.isAbsolute(name)) return undefined
  const endings = [...(fromImport ? ['.import.scss', '.import.sass'] : []), '.scss', '.sass', '.css']
  const names = /\.(?:s[ac]ss|css)$/.test(name)
    ? [name]
    : [name, `${name}/index`].flatMap((stem) => endings.map((ending) => stem + ending))
  return names.flatMap((candidate) => [candidate, asPartial(candidate)]).find(isFile)
}
