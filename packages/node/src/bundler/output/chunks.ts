// The planned chunks as plugins see them, with names whose hashes are still placeholders.
import path from 'node:path'
import type { NativeOutput, Plan, PlannedImport } from '../../addon/output.ts'
import { codedError } from '../../log/errors.ts'
import { cleanUrl, isInside, relativePath, resolvePath } from '../../paths/index.ts'
import type { Build } from '../scan/build.ts'
import { emptyMetadata, type OutputFiles } from './files.ts'
import { defineModules } from './modules.ts'
import { fillPattern, HashPlaceholders, isPathLike } from './names.ts'
import { lookUp } from './options.ts'
import type { NormalizedOutputOptions, PreRenderedChunk, RenderedChunk } from './types.ts'

export interface Linked {
  native: NativeOutput
  plan: Plan
  /** By the index of the module. */
  ids: string[]
}

export interface NamedChunks {
  chunks: RenderedChunk[]
  placeholders: HashPlaceholders
}

export function nameChunks(build: Build, files: OutputFiles, linked: Linked): NamedChunks {
  const { options, taken } = files
  const { plan, ids } = linked
  checkCount(options, plan.chunks.length)
  const placeholders = new HashPlaceholders()
  const nameOf = options.preserveModules ? preservedNames(build, options, linked) : undefined
  for (const { fileName } of plan.entries) if (fileName) taken.add(fileName)

  const chunks = plan.chunks.map((planned, index): RenderedChunk => {
    const entry = planned.entry === null ? undefined : plan.entries[planned.entry]
    const id = planned.namedAfter === null ? 'runtime' : ids[planned.namedAfter]
    const described: PreRenderedChunk = {
      name: options.sanitizeFileName(planned.name ?? nameOf?.(id) ?? defaultName(id, Boolean(entry))),
      isEntry: Boolean(entry),
      isDynamicEntry: planned.isDynamicEntry,
      facadeModuleId: planned.facade === null ? null : ids[planned.facade],
      moduleIds: planned.modules.map((module) => ids[module]),
      exports: planned.exports,
    }
    const option = options.preserveModules || (entry && !entry.emitted) ? 'entryFileNames' : 'chunkFileNames'
    const fromPattern = () => {
      const pattern = typeof options[option] === 'function' ? options[option](described) : options[option]
      const fields = { name: described.name, format: options.format }
      const filled = fillPattern(option, pattern, fields, (length) => placeholders.create(index, length))
      if (isPathLike(filled))
        throw codedError('VALIDATION_ERROR', `The chunk name "${filled}" leaves the output folder.`)
      return taken.addUnique(filled)
    }
    const fileName = options.file ? path.basename(options.file) : (entry?.fileName ?? fromPattern())
    const chunk = { type: 'chunk', ...described, fileName, viteMetadata: emptyMetadata() } as RenderedChunk
    defineModules(chunk, linked, index)
    return chunk
  })

  const pathOf = (id: string) => lookUp(options.paths, id) || id
  const fileOf = (target: PlannedImport) =>
    'chunk' in target ? chunks[target.chunk].fileName : pathOf(ids[target.external])
  for (const [index, planned] of plan.chunks.entries()) {
    chunks[index].imports = planned.imports.map(fileOf)
    chunks[index].dynamicImports = planned.dynamicImports.map(fileOf)
  }
  files.entryFileName = (entry) => chunks[plan.entries[entry].chunk].fileName
  return { chunks, placeholders }
}

function checkCount({ file, format }: NormalizedOutputOptions, count: number): void {
  if (count > 1 && (format === 'iife' || format === 'umd')) {
    const advice = 'Build each entry by itself, or use the format "es" or "cjs".'
    throw codedError('INVALID_OPTION', `The format "${format}" is not supported for code-splitting builds. ${advice}`)
  }
  if (count > 1 && file) {
    const advice = 'Use "output.dir", or set "output.codeSplitting" to false.'
    throw codedError('INVALID_OPTION', `"output.file" names one file, but the output has ${count} chunks. ${advice}`)
  }
}

const withoutExtension = (file: string) => file.slice(0, file.length - path.posix.extname(file).length)

function defaultName(id: string, isEntry: boolean): string {
  const file = cleanUrl(id.slice(id.lastIndexOf('/', id.includes('?') ? id.indexOf('?') : id.length) + 1))
  const name = withoutExtension(file) || 'chunk'
  // Of the many files called index, the folder says more.
  return (!isEntry && name === 'index' && /([^/\0]+)\/[^/]*$/.exec(id.split('?')[0])?.[1]) || name
}

/** Each module's path from the folder that they all share, or from `preserveModulesRoot`. */
function preservedNames(build: Build, options: NormalizedOutputOptions, { plan, ids }: Linked) {
  const files = plan.chunks.flatMap(({ namedAfter }) => ids[namedAfter ?? -1] ?? []).filter((id) => path.isAbsolute(id))
  const folders = files.map((id) => path.posix.dirname(id.split('?')[0]))
  let shared = folders[0] ?? '/'
  for (const folder of folders) {
    while (folder !== shared && !isInside(shared, folder) && shared !== path.posix.dirname(shared)) {
      shared = path.posix.dirname(shared)
    }
  }
  const root = options.preserveModulesRoot && resolvePath(build.options.cwd, options.preserveModulesRoot)
  return (id: string) => {
    if (!path.isAbsolute(id)) return `${options.virtualDirname}/${withoutExtension(path.posix.basename(id))}`
    return withoutExtension(relativePath(root && isInside(root, id) ? root : shared, id))
  }
}
