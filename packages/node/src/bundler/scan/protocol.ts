// The messages between the shim and `vivace_bundle::scan`.
import type { Diagnostic } from '../../log/errors.ts'
import type { ExistingRawSourceMap, ModuleSideEffects, PartialResolvedId } from '../../plugin/types.ts'

export type RequestKind = 'Static' | 'Dynamic' | 'Require'
export type Effects = 'true' | 'false' | 'no-treeshake'
export type External = 'relative' | 'absolute' | 'undecided'
export type Failure = { diagnostics: Diagnostic[] } | { thrown: number }

/** Without `id`, the specifier stays as it is. */
export interface Resolution {
  id?: string
  external?: External | null
  sideEffects?: Effects | null
}

export interface ResolveCall {
  hook: 'resolveId'
  step: number
  specifier: string
  importer: string | null
  kind: RequestKind
  isEntry: boolean
  attributes: [string, string][]
  skip: number[]
  request: number | null
}

export type Call =
  | ResolveCall
  | { hook: 'resolveDynamicImport'; specifier: string; importer: string | null }
  | { hook: 'isExternal'; id: string; importer: string | null; isResolved: boolean }
  | { hook: 'hasSideEffects'; id: string; external: boolean }
  | { hook: 'load'; step: number; id: string }
  | { hook: 'transform'; step: number; id: string; moduleType: string }
  | { hook: 'moduleParsed'; id: string }

export type ScanEvent =
  | ({ type: 'call'; call: number } & Call)
  | { type: 'done'; request: number; resolved: Resolution | null; failure: Failure | null }
  | { type: 'crashed'; message: string }

export interface Change {
  plugin: string
  map?: ExistingRawSourceMap
  kept?: boolean
}

export interface Reply {
  next?: number
  verdict?: boolean
  resolved?: Resolution
  sideEffects?: Effects
  moduleType?: string
  changes?: Change[]
  code?: string
}

export interface Report {
  failures: Failure[]
  warnings: (Diagnostic & { exporter: string | null })[]
  entries: number[]
}

export interface ModuleFacts {
  isEntry: boolean
  external: External | null
  sideEffects: Effects | null
  isCommonjs: boolean | null
  exports: string[]
  importedIds: string[]
  dynamicallyImportedIds: string[]
  importers: string[]
  dynamicImporters: string[]
}

export function toEffects(value: ModuleSideEffects | undefined): Effects | undefined {
  if (value == null) return undefined
  return value === 'no-treeshake' ? value : value ? 'true' : 'false'
}

export function fromEffects(effects: Effects | null | undefined): ModuleSideEffects {
  return effects === 'no-treeshake' ? effects : effects ? effects === 'true' : null
}

export function toResolution({ id, external, moduleSideEffects }: PartialResolvedId): Resolution {
  const kind = external === 'absolute' || external === 'relative' ? external : external ? 'undecided' : undefined
  return { id, external: kind, sideEffects: toEffects(moduleSideEffects) }
}
