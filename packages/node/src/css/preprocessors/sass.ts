import path from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { isFile, normalizePath } from '../../paths/index.ts'
import { resolveReference } from '../resolve.ts'
import type { Job, Sheet } from '../sheet.ts'
import { type Input, preprocessorError, readRebased } from './input.ts'
import { compileAsync, loadSass } from './sass-compiler.ts'

interface SassError {
  message: string
  sassMessage?: string
  sassStack?: string
  span?: { url?: URL | null; start: { line: number; column: number } }
}

export async function compileSass(job: Job, input: Input): Promise<Sheet> {
  const { sass } = loadSass(job.environment.config.root)
  const importer = createImporter(job, input.file)
  const options = {
    ...input.options,
    url: pathToFileURL(input.file),
    syntax: input.language === 'sass' ? 'indented' : 'scss',
    sourceMap: job.sourcemap,
    importers: [...((input.options.importers as object[] | undefined) ?? []), importer],
    importer: input.options.importer ?? importer,
  }
  try {
    const { css, loadedUrls, sourceMap } = await compileAsync(sass, input.source, options)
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
    throw preprocessorError(input, { tool: 'sass', message: sassMessage + stack, file, loc, cause })
  }
}

const pathOf = (url: URL | string) => normalizePath(fileURLToPath(url))

function createImporter(job: Job, entry: string) {
  return {
    async canonicalize(url: string, context: { containingUrl: URL | null; fromImport: boolean }) {
      const { containingUrl, fromImport } = context
      const importer = containingUrl?.protocol === 'file:' ? pathOf(containingUrl) : entry
      const specifier = url.startsWith('file:') ? pathOf(url) : url
      let file = url.startsWith('file:') ? findOnDisk(specifier, fromImport) : undefined
      for (const name of file ? [] : [specifier, asPartial(specifier)]) {
        // A package that does not export the name leaves it to the other importers and to Sass's own message.
        const resolved = await resolveReference(job.environment, 'sass', name, importer).catch(() => undefined)
        file = resolved && findOnDisk(resolved, fromImport)
        if (file) break
      }
      return file ? pathToFileURL(file) : null
    },
    async load(url: URL) {
      const file = pathOf(url)
      const syntax = file.endsWith('.sass') ? 'indented' : file.endsWith('.css') ? 'css' : 'scss'
      job.deps.add(file)
      return { contents: await readRebased(job, file, entry), syntax, sourceMapUrl: url }
    },
  }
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
