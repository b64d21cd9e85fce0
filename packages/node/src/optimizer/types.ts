import type { SourceDescription } from '../plugin/types.ts'
import type { DepOptimizationOptions } from './options.ts'

export interface ExportsData {
  hasModuleSyntax: boolean
  exports: readonly string[]
}

export interface OptimizedDepInfo {
  id: string
  /** The bundled file. */
  file: string
  /** The package's own entry file. */
  src?: string
  /** Whether the bundled file has only a default export, which holds `module.exports`. */
  needsInterop?: boolean
  /** The `v` in the file's URL. */
  browserHash?: string
  fileHash?: string
  /** Settles when the file is ready. */
  processing?: Promise<void>
  exportsData?: Promise<ExportsData>
}

export interface DepOptimizationMetadata {
  /** Covers the config and the lock file. */
  hash: string
  lockfileHash: string
  configHash: string
  browserHash: string
  optimized: Record<string, OptimizedDepInfo>
  /** Files that entries share. */
  chunks: Record<string, OptimizedDepInfo>
  /** Entries that are not bundled yet. */
  discovered: Record<string, OptimizedDepInfo>
  /** The entries and the chunks together. */
  depInfoList: OptimizedDepInfo[]
}

export interface DepsOptimizer {
  options: DepOptimizationOptions
  metadata: DepOptimizationMetadata
  /** Set while the scan runs. */
  scanProcessing?: Promise<void>
  /** Restores the earlier bundles, or starts the scan. It does not wait for the scan. */
  init(): Promise<void>
  /** Adds a dependency, whose entry is the file `resolved`, to the next bundle. */
  registerMissingImport(id: string, resolved: string): OptimizedDepInfo
  /** Bundles what is waiting, now. */
  run(): void
  isOptimizedDepFile(id: string): boolean
  isOptimizedDepUrl(url: string): boolean
  getOptimizedDepId(info: OptimizedDepInfo): string
  close(): Promise<void>
  /**
   * The id of the bundled file for a bare import, unless it is served as source. `locate` finds its file.
   * @internal
   */
  resolveDependency(
    specifier: string,
    importer: string | undefined,
    locate: () => Promise<string | undefined> | string | undefined,
  ): Promise<string | undefined>
  /**
   * The one id of a bundled file, from its URL, its path, or an import in its neighbour.
   * @internal
   */
  resolveBundledFile(source: string, importer: string | undefined): Promise<string | undefined>
  /** @internal */
  readBundledFile(id: string): Promise<SourceDescription | undefined>
  /**
   * The start of a module's code that holds all of its imports, which may be the whole.
   * @internal
   */
  importingPart(id: string, code: string): string
  /** @internal */
  readBundledMap(url: string): Promise<string | undefined>
  /**
   * Whether imports of this resolved id have to be rewritten by `optimizer/interop.ts`.
   * @internal
   */
  needsInterop(id: string): Promise<boolean>
}
