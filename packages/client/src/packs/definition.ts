// What the server's packs and the browser's registry agree on.

export type Namespace = Record<string, unknown>

// The engine sets these flags, in `vivace_dev::pack`.
/** The module has a top-level `await`. */
export const AWAITS = 1
/** An export may change after the module has run. */
export const LIVE = 2
/** It needs `import.meta.hot`, and its first dependency is the client. */
export const HOT = 4
/** It needs `import.meta.env`. */
export const ENV = 8
/** Its text would also be a valid classic script. */
export const SCRIPT = 16
/** It takes its own updates. */
export const ACCEPTS_SELF = 32
/** The server sets this one, where no cycle can reach the module before it has run. Its factory is a plain function. */
export const PLAIN = 64

/** Stands for a module's namespace among the names that are imported from it. */
export const WHOLE = '*'

/** Asks a module's URL for the definitions that an update changed, in place of its facade. */
export const UPDATE_QUERY = 'pack-update'

/**
 * The first step gives a reader for each export. The second runs the module, yields what it awaits, and returns the
 * exports' values unless they are live.
 */
export type Factory = (
  scope: object,
) => Generator<unknown, unknown, unknown> | AsyncGenerator<unknown, unknown, unknown>

/** Runs the module and returns its exports' values. It is far cheaper to compile than a generator. */
export type PlainFactory = (scope: object) => unknown[]

/** A module that the browser loads itself. With `names`, they are read from the CommonJS exports that it holds. */
export type NativeImport = [url: string, names?: string[], likeNode?: boolean]

/** A dependency is a packed module's URL or a native import, which a pack gives as an index into its list of them. */
export type Definition<Native = NativeImport> = [
  /** The module's URL, with no timestamp. */
  key: string,
  version: number,
  flags: number,
  dependencies: (string | Native)[],
  exports: string[],
  /** Indexes of the dependencies behind `export *`. */
  stars: number[] | 0,
  /** Its name in hot updates, if that is not the key. */
  hotPath: string | 0,
  factory: Factory | PlainFactory,
  /** The index of the Fast Refresh runtime among the dependencies, and the id under which that knows the module. */
  refreshRuntime?: number,
  refreshId?: string,
]

/** Loads a module's new version. It gives nothing if the module's own URL has to be imported after all. */
export type Updater = (url: string) => Promise<{ namespace: Namespace } | undefined>

/** Where the registry leaves its updater for the client. Each server on a page has its own. */
export function updaterKey(baseUrl: string): symbol {
  return Symbol.for(`vivace.packs ${baseUrl}`)
}
