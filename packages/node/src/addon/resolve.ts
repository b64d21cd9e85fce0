import type { Diagnostic } from '../log/errors.ts'
import { addon } from './load.ts'

export type NativePattern = string | { source: string; flags: string }

export interface NativeAlias {
  find: NativePattern
  replacement: string
}

/** `ResolveOptions` of `vivace_resolve`, which documents each field. */
export interface NativeResolveOptions {
  root?: string
  alias?: NativeAlias[]
  mainFields?: readonly string[]
  conditions?: readonly string[]
  extensions?: readonly string[]
  dedupe?: readonly string[]
  preserveSymlinks?: boolean
  tsconfigPaths?: boolean
  tsconfig?: string
  asSrc?: boolean
  preferRelative?: boolean
  tryIndex?: boolean
  tryPrefix?: string
  builtins?: NativePattern[]
  browser?: boolean
  isProduction?: boolean
  ignorePackageType?: boolean
  live?: boolean
  externals?: {
    external: boolean | NativePattern[]
    noExternal: boolean | NativePattern[]
    conditions: string[]
    apply: boolean
  }
}

export interface Resolution {
  /** A real path followed by the specifier's query, or the specifier of an external module. */
  id: string
  external: boolean
  /** What the package's `sideEffects` says of the file. */
  sideEffects?: boolean
  /** What the extension or the nearest `package.json` declares. */
  format?: 'module' | 'commonjs'
  warning?: Diagnostic
}

export interface NativeResolver {
  resolve(
    specifier: string,
    importer: string | undefined,
    isRequire: boolean,
  ): Resolution | { error: Diagnostic } | null
  describe(id: string): Resolution
  shouldExternalize(specifier: string, importer: string | undefined): boolean
  explainMiss(specifier: string, importer: string | undefined): string
}

interface ResolveBindings {
  Resolver: new (optionsJson: string) => NativeResolver
  forgetDisk(): void
  stampFiles(paths: string[]): string
  loadStub(id: string, isProduction: boolean): string | null
}

export const resolveAddon = () => addon<ResolveBindings>()
