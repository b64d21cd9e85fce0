import fs from 'node:fs'
import path from 'node:path'
import { decodeText } from '../../code/read.ts'
import { codedError, isOwnError } from '../../log/errors.ts'
import { isFile, requireFromProject, resolvePath } from '../../paths/index.ts'
import type { StyleMap } from '../maps.ts'
import type { Job, Sheet } from '../sheet.ts'
import { type Input, preprocessorError } from './input.ts'
import type { StylusPreprocessorOptions } from './options.ts'

interface Renderer {
  define(name: string, value: unknown): void
  render(): string
  deps(): string[]
  sourcemap?: StyleMap
}

type Stylus = (source: string, options: object) => Renderer

export async function compileStylus(job: Job, input: Input): Promise<Sheet> {
  const { root } = job.environment.config
  const stylus = requireFromProject<Stylus>('stylus', root, '.styl and .stylus files')
  const { paths = [], imports = [], define = {} } = input.options as StylusPreprocessorOptions
  try {
    const renderer = stylus(input.source, {
      ...input.options,
      filename: input.file,
      // Stylus adds to both lists.
      imports: [...imports],
      paths: [...paths, path.join(root, 'node_modules')],
      ...(job.sourcemap && { sourcemap: { comment: false, inline: false, basePath: root } }),
    })
    for (const [name, value] of Object.entries(define)) renderer.define(name, value)
    const code = renderer.render()
    const imported = [...renderer.deps(), ...imports].map((file) => resolvePath(root, file))
    for (const file of imported) job.deps.add(file)
    for (const file of imported) assertUtf8(file, input)
    const map = renderer.sourcemap
    return { code, map: map && { ...map, sources: map.sources.map((source) => resolvePath(root, source)) } }
  } catch (cause) {
    if (isOwnError(cause as Error)) throw cause
    // The place and a frame come before the reason, all in the message.
    const { message } = cause as Error
    const [, file, line, column, reason] = /^(.+):(\d+):(\d+)\n[^]*?\n\n([^]*)/.exec(message) ?? []
    if (file) assertUtf8(resolvePath(root, file), input)
    const loc = line ? { line: Number(line), column: Number(column) - 1 } : undefined
    throw preprocessorError(input, { tool: 'stylus', message: (reason ?? message).trimEnd(), file, loc, cause })
  }
}

/** Stylus reads imported files itself, and takes any bytes for UTF-8. */
function assertUtf8(file: string, entry: Input): void {
  if (file === entry.file || !file.endsWith('.styl') || !isFile(file)) return
  const bytes = fs.readFileSync(file)
  if (bytes.toString().endsWith(decodeText(file, bytes))) return
  throw codedError('INVALID_ENCODING', `Stylus can import only UTF-8, which ${file} is not.\nSave it as UTF-8.`, {
    id: file,
  })
}
