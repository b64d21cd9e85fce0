// The files that plugins emit, and their names in the output that is being made.
import path from 'node:path'
import { outputAddon } from '../../addon/output.ts'
import { codedError } from '../../log/errors.ts'
import type { Build } from '../scan/build.ts'
import { fillPattern, formatHash, isPathLike, TakenNames } from './names.ts'
import type {
  ChunkMetadata,
  EmittedAsset,
  EmittedPrebuiltChunk,
  NormalizedOutputOptions,
  OutputAsset,
  OutputBundle,
  OutputChunk,
  PreRenderedAsset,
} from './types.ts'

interface Emission {
  reference: string
  file: EmittedAsset | EmittedPrebuiltChunk
  digest: string
}

/** What belongs to one output. */
export class OutputFiles {
  readonly options: NormalizedOutputOptions
  readonly taken = new TakenNames()
  readonly placed = new Map<string, OutputAsset | OutputChunk>()
  readonly byContent = new Map<string, OutputAsset>()
  bundle: OutputBundle = {}
  /** The file of each entry's chunk, once the chunks are planned. */
  entryFileName?: (entry: number) => string

  constructor(options: NormalizedOutputOptions) {
    this.options = options
  }
}

export const emptyMetadata = (): ChunkMetadata => ({ importedAssets: new Set(), importedCss: new Set() })

/** The flag holds for the name that the file has when it is set, so a plugin that renames the file clears it. */
export function markImmutable<File extends { fileName: string }>(
  file: File,
  value: boolean,
): File & { immutable: boolean } {
  let hashedName = value ? file.fileName : undefined
  return Object.defineProperty(file as File & { immutable: boolean }, 'immutable', {
    get: () => hashedName === file.fileName,
    set(next) {
      hashedName = next ? file.fileName : undefined
    },
    enumerable: true,
    configurable: true,
  })
}

export class EmittedFiles {
  #build: Build
  #emissions = new Map<string, Emission>()
  /** Those emitted during the scan, which every output has. Set when the scan has ended. */
  #shared?: Emission[]
  #output?: OutputFiles

  constructor(build: Build) {
    this.#build = build
  }

  startOutput(options: NormalizedOutputOptions): OutputFiles {
    return (this.#output = new OutputFiles(options))
  }

  /** Modules emit in an order that varies, so their files are named together, in a fixed one. */
  placeScanned(): void {
    const key = ({ file, reference }: Emission) => {
      return file.fileName ? `0${file.fileName}` : `1${String(file.name?.length).padStart(4)}${file.name}\0${reference}`
    }
    this.#shared ??= [...this.#emissions.values()].sort((left, right) => (key(left) < key(right) ? -1 : 1))
    for (const emission of this.#shared) this.#place(emission)
  }

  emit(given: EmittedAsset | EmittedPrebuiltChunk): string {
    validate(given)
    const file = { ...given }
    const { digestContent } = outputAddon()
    const digest = digestContent(file.type === 'asset' ? file.source : file.code)
    // A reference ends up in code, so it has to be the same in every build.
    const origin = file.type === 'asset' ? this.#stablePath(file.originalFileName) : file.type
    const reference = `a${digestContent([digest, file.fileName, file.name, origin].join('\0')).slice(0, 15)}`
    const emission = { reference, file, digest }
    this.#emissions.set(reference, emission)
    if (this.#shared) this.#place(emission, true)
    return reference
  }

  getFileName(reference: string): string {
    const emission = this.#emissions.get(reference)
    if (emission) return this.#place(emission).fileName
    const entryFileName = this.#output?.entryFileName
    if (reference.startsWith('c_') && !entryFileName) {
      const fixed = this.#build.entries.fixedFileName(reference)
      if (fixed) return fixed
      const advice = 'Ask in `renderChunk` or `generateBundle`, or use `import.meta.ROLLUP_FILE_URL_<reference>`.'
      throw codedError('CHUNK_NOT_GENERATED', `The emitted chunk "${reference}" has no file name yet. ${advice}`)
    }
    const entry = reference.startsWith('c_') ? this.#build.entryOfChunk(reference) : undefined
    if (entryFileName && entry !== undefined) return entryFileName(entry)
    throw codedError('FILE_NOT_FOUND', `Unable to get file name for unknown file "${reference}".`)
  }

  isAsset(reference: string): boolean {
    return this.#emissions.get(reference)?.file.type === 'asset'
  }

  #stablePath(file: string | null | undefined) {
    return file && path.isAbsolute(file) ? path.relative(this.#build.options.cwd, file) : file
  }

  /** `restore` brings back a file that a plugin has deleted from the bundle. */
  #place(emission: Emission, restore = false): OutputAsset | OutputChunk {
    const output = this.#output
    if (!output) throw codedError('ASSET_NOT_FINALISED', 'An emitted file has no name before an output is made.')
    let placed = output.placed.get(emission.reference)
    if (placed && !restore) return placed
    const { file, digest } = emission
    placed ??= file.type === 'asset' ? placeAsset(output, file, digest) : prebuiltChunk(file)
    const earlier = output.bundle[placed.fileName]
    if (earlier && earlier !== placed) {
      const message = `The emitted file "${placed.fileName}" overwrites a previously emitted file of the same name.`
      this.#build.log('warn', { code: 'FILE_NAME_CONFLICT', message })
    }
    output.placed.set(emission.reference, placed)
    return (output.bundle[output.taken.add(placed.fileName)] = placed)
  }
}

function validate(file: EmittedAsset | EmittedPrebuiltChunk): void {
  const invalid = (message: string) => codedError('VALIDATION_ERROR', message)
  if (file?.type !== 'asset' && file?.type !== 'prebuilt-chunk') {
    const type = (file as { type?: string } | undefined)?.type
    throw invalid(`Emitted files must be of type "asset", "chunk" or "prebuilt-chunk", received "${type}".`)
  }
  const name = file.fileName ?? file.name
  if (name != null && (typeof name !== 'string' || isPathLike(name))) {
    throw invalid(
      `The "fileName" or "name" of an emitted file cannot be an absolute or relative path, as "${name}" is.`,
    )
  }
  if (file.type === 'prebuilt-chunk') {
    if (typeof file.code !== 'string' || !file.fileName) throw invalid('A prebuilt chunk needs "code" and "fileName".')
  } else if (typeof file.source !== 'string' && !ArrayBuffer.isView(file.source)) {
    throw invalid(`The emitted asset "${name ?? 'asset'}" needs a "source" that is a string or a Uint8Array.`)
  }
}

function placeAsset(output: OutputFiles, file: EmittedAsset, digest: string): OutputAsset {
  const { name, originalFileName, source } = file
  const twin = file.fileName ? undefined : output.byContent.get(digest)
  if (twin?.source !== undefined && outputAddon().digestContent(twin.source) === digest) {
    if (name && !twin.names.includes(name)) twin.names.push(name)
    if (originalFileName && !twin.originalFileNames.includes(originalFileName)) {
      twin.originalFileNames.push(originalFileName)
    }
    return twin
  }
  const described: PreRenderedAsset = {
    type: 'asset',
    name,
    names: name ? [name] : [],
    originalFileName: originalFileName ?? null,
    originalFileNames: originalFileName ? [originalFileName] : [],
    source,
  }
  let isHashed = Boolean(file.fileName && file.immutable)
  const hash = (length: number) => {
    isHashed = true
    return formatHash(digest, output.options.hashCharacters, length)
  }
  const fileName = file.fileName || output.taken.addUnique(assetFileName(output.options, described, hash))
  const asset = markImmutable({ ...described, fileName, viteMetadata: emptyMetadata() }, isHashed)
  if (!file.fileName) output.byContent.set(digest, asset)
  return asset
}

function assetFileName(
  options: NormalizedOutputOptions,
  asset: PreRenderedAsset,
  hash: (length: number) => string,
): string {
  const { assetFileNames } = options
  const name = options.sanitizeFileName(asset.name ?? 'asset')
  const extname = path.posix.extname(name)
  const fields = { name: name.slice(0, name.length - extname.length), extname, ext: extname.slice(1) }
  const given = typeof assetFileNames === 'function' ? assetFileNames(asset) : assetFileNames
  const pattern = extname ? given : String(given).replace(/\.\[ext\]$/, '')
  return fillPattern('assetFileNames', pattern, fields, hash)
}

function prebuiltChunk(file: EmittedPrebuiltChunk): OutputChunk {
  const { fileName } = file
  return {
    type: 'chunk',
    fileName,
    preliminaryFileName: fileName,
    immutable: file.immutable ?? false,
    name: file.name ?? fileName,
    code: file.code,
    map: file.map ?? null,
    sourcemapFileName: file.sourcemapFileName ?? null,
    facadeModuleId: file.facadeModuleId ?? null,
    isEntry: file.isEntry ?? false,
    isDynamicEntry: file.isDynamicEntry ?? false,
    exports: file.exports ?? [],
    imports: [],
    dynamicImports: [],
    moduleIds: [],
    modules: {},
    viteMetadata: emptyMetadata(),
  }
}
