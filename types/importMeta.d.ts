// No top-level import or export may appear here: the declarations have to stay global.

/** Declare `strictImportMetaEnv: unknown` in this interface to make an undeclared variable a type error. */
interface ViteTypeOptions {}

type ImportMetaEnvFallbackKey = ViteTypeOptions extends { strictImportMetaEnv: unknown } ? never : string

/** Declare the app's own variables in this interface. */
// oxlint-disable-next-line typescript/no-explicit-any
interface ImportMetaEnv extends Record<ImportMetaEnvFallbackKey, any> {
  /** The mode, such as `development`. */
  MODE: string
  /** The `base` option. */
  BASE_URL: string
  PROD: boolean
  DEV: boolean
  /** Whether the code runs on a server. */
  SSR: boolean
}

interface ImportMeta {
  readonly env: ImportMetaEnv
  /** Imports every file that matches a pattern. */
  glob: import('./importGlob.js').ImportGlobFunction
  /** Present under the dev server only. */
  readonly hot?: import('./hot.js').ViteHotContext
  url: string
}
