import { codedError } from '../log/errors.ts'
import { addon } from './load.ts'

/** `vivace_napi::scan::Scanner`. Strings named `json` hold the types of `bundler/scan/protocol.ts`. */
export interface Scanner {
  request(json: string): void
  wait(): Promise<void>
  takeEvents(): (string | null)[]
  /** Each line holds a call's number, the index of its code if it has any, and JSON, with a space after the first two. */
  reply(lines: string, codes: string[]): void
  isIdle(): boolean
  isResting(): boolean
  finish(): string
  hasModule(id: string): boolean
  moduleIds(): string[]
  moduleInfo(id: string): string
  moduleCode(id: string): string | null
  setSideEffects(id: string, json: string): void
  combinedMap(id: string, code: string, json: string): string | null
  styles(): string[]
  hitsAndMisses(): [number, number]
  close(complete: boolean): string | null
}

interface Bindings {
  Scanner: new (json: string, cache?: { directory: string; ignoreExisting: boolean }, previous?: Scanner) => Scanner
}

export function createScanner(...parameters: ConstructorParameters<Bindings['Scanner']>): Scanner {
  const { Scanner } = addon<Bindings>()
  try {
    return new Scanner(...parameters)
  } catch (error) {
    throw codedError('INVALID_OPTION', (error as Error).message)
  }
}
