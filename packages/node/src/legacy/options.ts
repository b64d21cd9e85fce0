/** A browserslist query, or the oldest version of each browser. */
export type Targets = string | string[] | NamedTargets

interface NamedTargets {
  browsers?: string | string[]
  /** The browsers that have ES modules, in place of `browsers`. */
  esmodules?: boolean
  [browser: string]: string | string[] | number | boolean | undefined
}

export interface Options {
  /** The default is the project's browserslist config, or else `last 2 versions and not dead, > 0.3%, Firefox ESR`. */
  targets?: Targets
  /** The browsers that get the modern chunks. The default is those that have `import.meta.resolve`. */
  modernTargets?: Targets
  /** `true`, the default, follows what the code uses. A list names core-js parts: `es.map`, `es/array/flat`. */
  polyfills?: boolean | string[]
  /** The same for the modern chunks. Off by default. */
  modernPolyfills?: boolean | string[]
  /** Modules to add to the polyfills, such as those for DOM features. */
  additionalLegacyPolyfills?: string[]
  additionalModernPolyfills?: string[]
  renderLegacyChunks?: boolean
  renderModernChunks?: boolean
  /** Leaves SystemJS out, for a page that loads it itself. */
  externalSystemJS?: boolean
  /** Babel's compiler assumptions, which make the lowered code smaller. */
  assumptions?: Record<string, boolean>
}
