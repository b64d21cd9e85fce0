import { createHash } from 'node:crypto'
import path from 'node:path'
import { codedError } from '../../log/errors.ts'
import { locateEntry, normalizePath } from '../../paths/index.ts'
import type { PreserveEntrySignatures } from '../../plugin/types.ts'
import type { EmittedChunk } from '../output/types.ts'
import type { Build } from './build.ts'

/** The modules that a scan starts from: those of `input`, and the chunks that plugins emit. */
export class Entries {
  readonly #build: Build
  readonly #requestOfReference = new Map<string, number>()
  readonly #fileNames = new Map<string, string>()
  #requests = 0
  /** For each request, its place among the graph's entries. Known once the scan has ended. */
  #places: number[] | undefined

  constructor(build: Build) {
    this.#build = build
  }

  addInputs(): void {
    const { input } = this.#build.options
    const named = Array.isArray(input) ? input.map((specifier) => [undefined, specifier]) : Object.entries(input)
    for (const [name, specifier] of named) {
      if (typeof specifier !== 'string') throw codedError('INVALID_OPTION', 'Each entry in "input" must be a string.')
      this.#add({ specifier, name, emitted: false })
    }
  }

  emit({ id, importer, name, fileName, preserveSignature }: EmittedChunk): string {
    if (this.#places) {
      const message =
        'A chunk cannot be emitted once the modules are loaded. Emit it before "buildEnd", or emit an asset.'
      throw codedError('INVALID_ROLLUP_PHASE', message)
    }
    if (typeof id !== 'string') throw codedError('VALIDATION_ERROR', 'An emitted chunk needs an "id" string.')
    const outside = [name, fileName].find((text) => text != null && (path.isAbsolute(text) || /^\.\.?[/\\]/.test(text)))
    if (outside) {
      throw codedError(
        'VALIDATION_ERROR',
        `The name of an emitted chunk cannot be an absolute or relative path: "${outside}"`,
      )
    }
    // The reference ends up in module code, so it depends on neither timing nor the project's location.
    const root = normalizePath(this.#build.options.cwd)
    const places = [id, importer ?? ''].map((text) => normalizePath(text).replaceAll(root, ''))
    const digest = createHash('sha256').update(JSON.stringify([places, name, fileName, preserveSignature]))
    const reference = `c_${digest.digest('hex').slice(0, 16)}`
    if (!this.#requestOfReference.has(reference)) {
      this.#requestOfReference.set(reference, this.#requests)
      if (fileName) this.#fileNames.set(reference, fileName)
      const specifier = importer ? id : locateEntry(id, root)
      this.#add({ specifier, importer, name, fileName, emitted: true }, preserveSignature)
    }
    return reference
  }

  settle(places: number[]): void {
    if (this.#requests === 0) throw codedError('INVALID_OPTION', 'There is nothing to build: "input" names no module.')
    this.#places = places
  }

  /** The file name that a chunk was emitted with, which is known before any output. */
  fixedFileName(reference: string): string | undefined {
    return this.#fileNames.get(reference)
  }

  placeOf(reference: string): number | undefined {
    return this.#places?.[this.#requestOfReference.get(reference) ?? -1]
  }

  #add(entry: object, preserveSignature?: PreserveEntrySignatures): void {
    const signature = preserveSignature ?? this.#build.options.preserveEntrySignatures ?? 'exports-only'
    this.#requests++
    this.#build.channel.send({ type: 'entry', ...entry, signature: signature || 'ignored' })
  }
}
