import type { PartialEnvironment } from '../config/environment.ts'
import type { Diagnostic } from '../log/errors.ts'
import type { StyleMap } from './maps.ts'

/** The compiling of one sheet, with all that it pulls in. */
export interface Job {
  environment: PartialEnvironment
  /** Collects the other files that the result depends on. */
  deps: Set<string>
  warnings: Diagnostic[]
  sourcemap: boolean
  /** Gives the final form of a `url()` in `importer`, or nothing to keep it. Absent when all are kept. */
  rewriteUrl?: (url: string, importer: string) => Promise<string | undefined>
}

export interface Sheet {
  code: string
  /** Absent when the positions are those of the source, or no map was asked for. */
  map?: StyleMap
  module?: SheetModule
}

export interface SheetModule {
  /** Values by their names in the sheet, before `localsConvention`. */
  names: Record<string, string>
  /** The files that it takes names from. Their rules are not part of its code. */
  bases: BaseSheet[]
}

export interface BaseSheet extends Required<Pick<Sheet, 'code' | 'module'>> {
  file: string
}

/** Compiles the file that `composes` or `@value` names, as a module. */
export type LoadBase = (specifier: string) => Promise<BaseSheet>
