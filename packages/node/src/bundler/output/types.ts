import type { BundlerPlugin, BundlerPluginOption, GetModuleInfo } from '../../plugin/types.ts'

type Awaitable<T> = T | Promise<T>
type Nothing = null | undefined | void

export type InternalModuleFormat = 'es' | 'cjs' | 'iife' | 'umd' | 'amd' | 'system'
export type ModuleFormat = InternalModuleFormat | 'esm' | 'module' | 'commonjs' | 'systemjs'
export type HashCharacters = 'base64' | 'base36' | 'hex'

export interface SourceMap {
  version: number
  file: string
  mappings: string
  names: string[]
  sources: string[]
  sourcesContent: string[]
  debugId?: string
  x_google_ignoreList?: number[]
  toString(): string
  toUrl(): string
}

/** The files that a page needs along with a chunk. Plugins may change both sets. */
export interface ChunkMetadata {
  importedAssets: Set<string>
  importedCss: Set<string>
}

export type AssetMetadata = ChunkMetadata

/** A chunk before it has a file name. */
export interface PreRenderedChunk {
  name: string
  isEntry: boolean
  isDynamicEntry: boolean
  facadeModuleId: string | null
  moduleIds: string[]
  exports: string[]
}

export interface RenderedModule {
  /** What the module adds to the chunk, before any `renderChunk` hook. */
  readonly code: string | null
  readonly renderedLength: number
  readonly renderedExports: string[]
}

/** A chunk whose file names still hold placeholders for their hashes. */
export interface RenderedChunk extends PreRenderedChunk {
  type: 'chunk'
  fileName: string
  modules: Record<string, RenderedModule>
  imports: string[]
  dynamicImports: string[]
  viteMetadata?: ChunkMetadata
}

export interface OutputChunk extends RenderedChunk {
  code: string
  map: SourceMap | null
  sourcemapFileName: string | null
  preliminaryFileName: string
  /** Whether the name holds a hash of the content, so that the file may be cached for good. */
  immutable: boolean
}

export interface PreRenderedAsset {
  type: 'asset'
  /** @deprecated Use `names`. */
  name?: string
  names: string[]
  /** @deprecated Use `originalFileNames`. */
  originalFileName?: string | null
  originalFileNames: string[]
  source: string | Uint8Array
}

export interface OutputAsset extends PreRenderedAsset {
  fileName: string
  immutable: boolean
  viteMetadata?: AssetMetadata
}

export type OutputBundle = Record<string, OutputAsset | OutputChunk>

export interface RolldownOutput {
  output: [OutputChunk, ...(OutputChunk | OutputAsset)[]]
}

export type RollupOutput = RolldownOutput

export interface EmittedAsset {
  type: 'asset'
  /** Goes through `assetFileNames`. */
  name?: string
  /** Used as it is. */
  fileName?: string
  /** Says that `fileName` holds a hash of the content. */
  immutable?: boolean
  originalFileName?: string | null
  source: string | Uint8Array
}

export interface EmittedChunk {
  type: 'chunk'
  id: string
  importer?: string
  name?: string
  fileName?: string
  preserveSignature?: 'strict' | 'allow-extension' | 'exports-only' | false
}

/** Finished code that joins the output as a chunk. */
export interface EmittedPrebuiltChunk {
  type: 'prebuilt-chunk'
  fileName: string
  code: string
  immutable?: boolean
  name?: string
  exports?: string[]
  map?: SourceMap
  sourcemapFileName?: string
  facadeModuleId?: string
  isEntry?: boolean
  isDynamicEntry?: boolean
}

export type EmittedFile = EmittedAsset | EmittedChunk | EmittedPrebuiltChunk

export type AddonFunction = (chunk: RenderedChunk) => Awaitable<string>
export type ChunkFileNamesFunction = (chunk: PreRenderedChunk) => string
export type AssetFileNamesFunction = (asset: PreRenderedAsset) => string
export type GlobalsFunction = (id: string) => string
export type SourcemapIgnoreListOption = (source: string, sourcemapPath: string) => boolean
export type SourcemapPathTransformOption = (source: string, sourcemapPath: string) => string

export interface ChunkingContext {
  getModuleInfo: GetModuleInfo
  getModuleIds(): IterableIterator<string>
}

export type GetManualChunk = (id: string, context: ChunkingContext) => string | Nothing
export type ManualChunksOption = GetManualChunk | Record<string, string[]>

/** Sizes are bytes of source. Set beside `groups`, they hold for every group. */
interface GroupLimits {
  minSize?: number
  maxSize?: number
  minModuleSize?: number
  maxModuleSize?: number
  minShareCount?: number
  /** Whether a module takes its dependencies along. True by default. */
  includeDependenciesRecursively?: boolean
}

export interface CodeSplittingGroup extends GroupLimits {
  /** A function makes one group for each name that it returns. */
  name: string | GetManualChunk
  test?: string | RegExp | ((id: string) => boolean | Nothing)
  /** A module goes to the matching group with the highest priority. */
  priority?: number
  /** `$initial` keeps the group to modules that an entry imports statically. */
  tags?: '$initial'[]
  debugName?: string
  entriesAware?: boolean
  entriesAwareMergeThreshold?: number
}

export interface CodeSplittingOptions extends GroupLimits {
  groups?: CodeSplittingGroup[]
}

export interface CommentsOptions {
  legal?: boolean
  annotation?: boolean
  jsdoc?: boolean
}

export interface OutputMinifyOptions {
  compress?:
    | boolean
    | { target?: string | string[]; dropConsole?: boolean; dropDebugger?: boolean; [key: string]: unknown }
  mangle?: boolean | { toplevel?: boolean; [key: string]: unknown }
  codegen?: boolean | { removeWhitespace?: boolean }
}

export interface OutputOptions {
  dir?: string
  /** For an output of one chunk, in place of `dir`. */
  file?: string
  format?: ModuleFormat
  plugins?: BundlerPluginOption
  /** Removes what was in `dir` before. */
  cleanDir?: boolean

  entryFileNames?: string | ChunkFileNamesFunction
  chunkFileNames?: string | ChunkFileNamesFunction
  assetFileNames?: string | AssetFileNamesFunction
  hashCharacters?: HashCharacters
  sanitizeFileName?: boolean | ((name: string) => string)

  /** `false` puts everything in one chunk. */
  codeSplitting?: boolean | CodeSplittingOptions
  /** @deprecated Use `codeSplitting`. */
  advancedChunks?: CodeSplittingOptions
  manualChunks?: ManualChunksOption
  /** @deprecated Use `codeSplitting: false`. */
  inlineDynamicImports?: boolean
  /** Writes one file for each module. */
  preserveModules?: boolean
  preserveModulesRoot?: string
  virtualDirname?: string
  minifyInternalExports?: boolean
  /**
   * Has chunks export their modules for a later bundle, and is told where each one is.
   * @internal
   */
  shareModules?: (shared: { files: string[]; modules: string }) => void
  /** Modules always run in source order, so this changes nothing. */
  strictExecutionOrder?: boolean
  hoistTransitiveImports?: false

  /** The global that an `iife` or `umd` bundle defines. */
  name?: string
  extend?: boolean
  /** The globals that stand for external modules in `iife` and `umd`. */
  globals?: Record<string, string> | GlobalsFunction
  /** The specifiers to write for external modules. */
  paths?: Record<string, string> | ((id: string) => string)
  amd?: { id?: string }
  exports?: 'auto' | 'named' | 'default' | 'none'
  esModule?: boolean | 'if-default-prop'
  strict?: boolean | 'auto'
  dynamicImportInCjs?: boolean
  externalLiveBindings?: boolean
  polyfillRequire?: boolean
  generatedCode?: { preset?: 'es5' | 'es2015'; symbols?: boolean; profilerNames?: boolean }
  topLevelVar?: boolean

  /** Outside the format's wrapper. */
  banner?: string | AddonFunction
  footer?: string | AddonFunction
  /** Inside the format's wrapper. */
  intro?: string | AddonFunction
  outro?: string | AddonFunction
  /** Added after minifying. */
  postBanner?: string | AddonFunction
  postFooter?: string | AddonFunction

  minify?: boolean | 'dce-only' | OutputMinifyOptions
  keepNames?: boolean
  comments?: boolean | CommentsOptions
  /** @deprecated Use `comments.legal`. */
  legalComments?: 'none' | 'inline'
  charset?: 'ascii' | 'utf8'

  sourcemap?: boolean | 'inline' | 'hidden'
  sourcemapBaseUrl?: string
  sourcemapFileNames?: string | ChunkFileNamesFunction
  sourcemapDebugIds?: boolean
  sourcemapExcludeSources?: boolean
  sourcemapIgnoreList?: boolean | string | RegExp | SourcemapIgnoreListOption
  sourcemapPathTransform?: SourcemapPathTransformOption
}

type Defaulted =
  | ('entryFileNames' | 'chunkFileNames' | 'assetFileNames' | 'hashCharacters' | 'virtualDirname')
  | ('codeSplitting' | 'inlineDynamicImports' | 'preserveModules' | 'minifyInternalExports' | 'minify')
  | ('exports' | 'esModule' | 'extend' | 'globals' | 'dynamicImportInCjs' | 'externalLiveBindings')
  | ('sourcemap' | 'sourcemapDebugIds' | 'sourcemapExcludeSources')
type Addon = 'banner' | 'footer' | 'intro' | 'outro' | 'postBanner' | 'postFooter'

/** One object serves all hooks of an output, so plugins may use it as a key. */
export interface NormalizedOutputOptions
  extends
    Omit<OutputOptions, Defaulted | Addon | 'format' | 'plugins' | 'comments' | 'sanitizeFileName'>,
    Required<Pick<OutputOptions, Defaulted>>,
    Record<Addon, AddonFunction> {
  format: InternalModuleFormat
  plugins: BundlerPlugin[]
  comments: Required<CommentsOptions>
  sanitizeFileName: (name: string) => string
}
