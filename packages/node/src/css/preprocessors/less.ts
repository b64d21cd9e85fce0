import path from 'node:path'
import { readText } from '../../code/read.ts'
import { isExternalUrl, isFile, normalizePath, requireFromProject, resolvePath } from '../../paths/index.ts'
import type { StyleMap } from '../maps.ts'
import { adviceForMiss, resolveReference, runAsync } from '../resolve.ts'
import type { Job, Sheet } from '../sheet.ts'
import { type Input, preprocessorError, readRebased } from './input.ts'

interface FileManager {
  loadFile(name: string, folder: string, ...rest: unknown[]): Promise<{ filename: string; contents: string }>
}

interface Less {
  FileManager: new () => FileManager
  render(source: string, options: object): Promise<{ css: string; map?: string; imports: string[] }>
}

interface LessError {
  message: string
  filename?: string
  line?: number | null
  column: number
}

export async function compileLess(job: Job, input: Input): Promise<Sheet> {
  const { root } = job.environment.config
  const less = requireFromProject<Less>('less', root, '.less files')
  const { paths = [], plugins = [] } = input.options as { paths?: string[]; plugins?: object[] }
  const manager = createFileManager(less, job, input)
  const ownPlugin = {
    install: (_: Less, host: { addFileManager(manager: FileManager): void }) => host.addFileManager(manager),
  }
  try {
    const result = await less.render(input.source, {
      ...input.options,
      filename: input.file,
      paths: [...paths, path.join(root, 'node_modules')],
      plugins: [ownPlugin, ...plugins],
      ...(job.sourcemap && { sourceMap: { outputSourceFiles: true, disableSourcemapAnnotation: true } }),
    })
    for (const file of result.imports) if (!isExternalUrl(file)) job.deps.add(resolvePath(file))
    const map: StyleMap | undefined = result.map ? JSON.parse(result.map) : undefined
    const sources = map?.sources.map((source) => resolvePath(input.file, '..', source)) ?? []
    return { code: result.css, map: map && { ...map, sources, sourcesContent: undefined } }
  } catch (cause) {
    const { message, filename, line, column } = cause as LessError
    const loc = line ? { line, column } : undefined
    const missing = /^'(.+)' wasn't found/.exec(message)?.[1]
    const help = missing && adviceForMiss(job.environment, 'less', missing, normalizePath(filename ?? input.file))
    throw preprocessorError(input, { tool: 'less', message, file: filename, loc, help, cause })
  }
}

function createFileManager(less: Less, job: Job, { file: entry, options }: Input): FileManager {
  const rebasesItself = options.relativeUrls || (options.rewriteUrls && options.rewriteUrls !== 'off')
  return new (class extends less.FileManager {
    supports = (name: string) => !isExternalUrl(name)
    supportsSync = () => false

    async loadFile(name: string, folder: string, ...rest: unknown[]) {
      const resolved = await resolveReference(job.environment, 'less', name, path.resolve(folder, '*'))
      if (!resolved || !isFile(resolved)) return super.loadFile(resolved ?? name, folder, ...rest)
      const file = normalizePath(resolved)
      job.deps.add(file)
      const isVerbatim = rebasesItself || /\.[cm]?js$/.test(file)
      const contents = isVerbatim ? readText(file) : await runAsync(job.environment, readRebased(file, entry))
      return { filename: path.resolve(file), contents }
    }
  })()
}
