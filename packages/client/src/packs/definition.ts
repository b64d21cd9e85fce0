// What the server's packs and the browser's registry agree on.

export type Namespace = Record<string, unknown>

/** The module has a top-level `await`. */
export const AWAITS = 1
/** An export may change after the module has run. */
export const LIVE = 2

/** Asks a module's URL for the definitions that an update changed, in place of its facade. */
export const UPDATE_QUERY = 'pack-update'

/** The first step sets `exports` on the argument, and the second runs the module. It yields what it awaits. */
export type Factory = (scope: object) => Generator<unknown, void, unknown> | AsyncGenerator<unknown, void, unknown>

export type Definition = [
  /** The module's URL, with no timestamp. */
  key: string,
  version: number,
  flags: number,
  /** A `!` marks one that the browser loads itself. */
  dependencies: string[],
  /** Indexes of the dependencies behind `export *`. */
  stars: number[],
  factory: Factory,
]

/** Loads a module's new version. It gives nothing if the module's own URL has to be imported after all. */
export type Updater = (url: string) => Promise<{ namespace: Namespace } | undefined>

/** Where the registry leaves its updater for the client. Each server on a page has its own. */
export function updaterKey(baseUrl: string): symbol {
  return Symbol.for(`vivace.packs ${baseUrl}`)
}
