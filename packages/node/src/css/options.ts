import path from 'node:path'
import type { AcceptedPlugin, ProcessOptions } from 'postcss'
import type { ResolvedConfig } from '../config/types.ts'
import { codedError } from '../log/errors.ts'
import { findNearestPackage } from '../paths/index.ts'
import type { LightningCSSOptions } from './lightning/options.ts'
import type {
  LessPreprocessorOptions,
  SassPreprocessorOptions,
  StylusPreprocessorOptions,
} from './preprocessors/options.ts'
import { browserTargets } from './lightning/options.ts'

export interface CSSOptions {
  /** What compiles each sheet. The default is `'postcss'`. */
  transformer?: 'postcss' | 'lightningcss'
  /** For files named `*.module.*`. `false` treats them as ordinary sheets. */
  modules?: CSSModulesOptions | false
  preprocessorOptions?: {
    scss?: SassPreprocessorOptions
    sass?: SassPreprocessorOptions
    less?: LessPreprocessorOptions
    styl?: StylusPreprocessorOptions
    stylus?: StylusPreprocessorOptions
  }
  /** The most threads that preprocessors may take. */
  preprocessorMaxWorkers?: number | true
  /** A PostCSS config, or the folder to look for one in. */
  postcss?: string | (ProcessOptions & { plugins?: AcceptedPlugin[] })
  /** @deprecated Set `dev.sourcemap.css`. */
  devSourcemap?: boolean
  /** For the Lightning CSS transformer, and for minifying. */
  lightningcss?: LightningCSSOptions
}

export interface CSSModulesOptions {
  /** Receives the exports of each module, for example to write their types. */
  getJSON?: (cssFileName: string, json: Record<string, string>, outputFileName: string) => void
  scopeBehaviour?: 'global' | 'local'
  /** Files whose names are global unless marked `:local`. */
  globalModulePaths?: RegExp[]
  exportGlobals?: boolean
  /** A pattern such as `[name]__[local]___[hash:base64:5]`, or a function. */
  generateScopedName?: string | ((name: string, filename: string, css: string) => string)
  hashPrefix?: string
  /** The keys under which names are exported. */
  localsConvention?:
    | 'camelCase'
    | 'camelCaseOnly'
    | 'dashes'
    | 'dashesOnly'
    | ((originalClassName: string, generatedClassName: string, inputFile: string) => string)
}

export type ResolvedCSSOptions = CSSOptions & Required<Pick<CSSOptions, 'transformer' | 'devSourcemap'>>

/** `defaultTarget` is the list of browsers that `build.target` stands for by default. */
export function resolveCSSOptions(options: CSSOptions | undefined, defaultTarget: string[]): ResolvedCSSOptions {
  const { transformer = 'postcss', preprocessorMaxWorkers = true, devSourcemap = false } = options ?? {}
  const resolved = { ...options, transformer, preprocessorMaxWorkers, devSourcemap }
  if (transformer === 'lightningcss') {
    const targets = resolved.lightningcss?.targets ?? browserTargets(defaultTarget)
    resolved.lightningcss = { ...resolved.lightningcss, targets }
  }
  return resolved
}

/** The `originalFileName` of the one sheet that a build emits when `build.cssCodeSplit` is off. */
export const CSS_BUNDLE_NAME = 'style.css'

/** The name under which that sheet is emitted. */
export function cssBundleName({ build: { lib }, root }: Pick<ResolvedConfig, 'build' | 'root'>): string {
  if (!lib) return CSS_BUNDLE_NAME
  const chosen = lib.cssFileName ?? (typeof lib.fileName === 'string' ? lib.fileName : undefined)
  const name = chosen ?? path.posix.basename(findNearestPackage(root)?.data.name ?? '')
  if (!name)
    throw codedError('INVALID_OPTION', 'The style sheet of a library needs a name. Set `build.lib.cssFileName`.')
  return `${name}.css`
}
