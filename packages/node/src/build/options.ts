import type { ModuleFormat } from '../bundler/output/types.ts'
import { linkBundlerOptions } from '../config/twins.ts'
import type { ResolvedConfig } from '../config/types.ts'
import { withoutUndefined } from '../config/unset.ts'
import type { Logger } from '../log/logger.ts'
import type { InputOption, RolldownOptions, WatcherOptions } from '../plugin/types.ts'
import type { ViteBuilder } from './builder.ts'
import { BuildEnvironment } from './environment.ts'

type Patterns = string | RegExp | readonly (string | RegExp)[]

export type LibraryFormats = 'es' | 'cjs' | 'umd' | 'iife' | 'amd' | 'system'

export interface LibraryOptions {
  entry?: InputOption
  /** The global of the `umd` and `iife` formats. */
  name?: string
  /** The default is `es` and `umd`, or `es` and `cjs` for several entries. */
  formats?: LibraryFormats[]
  /** The default is the name in package.json. */
  fileName?: string | ((format: ModuleFormat, entryName: string) => string)
  /** Without the extension. The default is `fileName`, or the name in package.json. */
  cssFileName?: string
}

export type ResolveModulePreloadDependenciesFn = (
  filename: string,
  deps: string[],
  context: { hostId: string; hostType: 'html' | 'js' },
) => string[]

export interface ModulePreloadOptions {
  /** Adds support for `<link rel="modulepreload">` to browsers that lack it. True by default. */
  polyfill?: boolean
  /** Chooses the files to preload for a page or an `import()`. */
  resolveDependencies?: ResolveModulePreloadDependenciesFn
}

export interface ResolvedModulePreloadOptions extends ModulePreloadOptions {
  polyfill: boolean
}

export interface LicenseOptions {
  /** Relative to `outDir`. A name that ends in `.json` gives data in place of Markdown. */
  fileName: string
}

/** Passed to terser's `minify`. */
export interface TerserOptions {
  /** How many threads run terser. The default is one for each core. */
  maxWorkers?: number
  // oxlint-disable-next-line typescript/no-explicit-any -- terser is optional, so its types may be absent
  [option: string]: any
}

export interface RollupCommonJSOptions {
  include?: Patterns
  exclude?: Patterns
  extensions?: readonly string[]
  [option: string]: unknown
}

export interface RollupDynamicImportVarsOptions {
  include?: Patterns
  exclude?: Patterns
  /** @deprecated Has no effect. */
  warnOnError?: boolean
}

export namespace Terser {
  export type MinifyOptions = Omit<TerserOptions, 'maxWorkers'>
}

export interface BuildEnvironmentOptions {
  /** The engines or the ES version to lower syntax for. `false` lowers nothing. */
  target?: 'baseline-widely-available' | (string & {}) | string[] | false
  /** @deprecated Use `modulePreload.polyfill`. */
  polyfillModulePreload?: boolean
  modulePreload?: boolean | ModulePreloadOptions
  /** Relative to the root. The default is `dist`. */
  outDir?: string
  /** Relative to `outDir`. The default is `assets`. */
  assetsDir?: string
  /** Smaller assets become data URLs. The default is 4096 bytes. */
  assetsInlineLimit?: number | ((filePath: string, content: Buffer) => boolean | undefined)
  /** Gives each chunk its own style sheet. True by default, except for a library. */
  cssCodeSplit?: boolean
  /** The default is `target`. */
  cssTarget?: string | string[] | false
  cssMinify?: boolean | 'lightningcss' | 'esbuild'
  sourcemap?: boolean | 'inline' | 'hidden'
  /** The default is `oxc` for browsers and `false` for servers. The other two have to be installed. */
  minify?: boolean | 'oxc' | 'terser' | 'esbuild'
  terserOptions?: TerserOptions
  /** Has chunks import each other through an import map, so that a change to one renames no other. */
  chunkImportMap?: boolean
  /** Another name for `rolldownOptions`. */
  rollupOptions?: RolldownOptions
  /** The bundler's own options. */
  rolldownOptions?: RolldownOptions
  /** @deprecated It has no effect: the bundler reads CommonJS by itself. */
  commonjsOptions?: RollupCommonJSOptions
  dynamicImportVarsOptions?: RollupDynamicImportVarsOptions
  write?: boolean
  /** By default `outDir` is emptied if it lies inside the root. */
  emptyOutDir?: boolean | null
  copyPublicDir?: boolean
  /** Writes the licences of the bundled packages, by default to `.vite/license.md`. */
  license?: boolean | LicenseOptions
  /** Writes a map from sources to built files, by default to `.vite/manifest.json`. */
  manifest?: boolean | string
  lib?: LibraryOptions | false
  /** Builds for a server. A string names the entry. */
  ssr?: boolean | string
  /** Writes the files that each module needs, by default to `.vite/ssr-manifest.json`. */
  ssrManifest?: boolean | string
  ssrEmitAssets?: boolean
  /** Whether assets are written. True by default only for browsers. */
  emitAssets?: boolean
  reportCompressedSize?: boolean
  /** In kB. The default is 500. */
  chunkSizeWarningLimit?: number
  /** Builds again whenever a source changes. */
  watch?: WatcherOptions | null
  /** Reuses compiled modules from `cacheDir`. True by default. */
  cache?: boolean
  /** Prints the time of each phase and of each plugin's hooks. */
  timings?: boolean
  createEnvironment?: (name: string, config: ResolvedConfig) => Promise<BuildEnvironment> | BuildEnvironment
}

export type BuildOptions = BuildEnvironmentOptions

export interface ResolvedBuildEnvironmentOptions
  extends
    Required<Omit<BuildEnvironmentOptions, 'modulePreload' | 'cache' | 'timings'>>,
    Pick<BuildEnvironmentOptions, 'cache' | 'timings'> {
  modulePreload: false | ResolvedModulePreloadOptions
}

export type ResolvedBuildOptions = ResolvedBuildEnvironmentOptions

export interface BuilderOptions {
  /** Resolves the config once for all environments, and not once for each. */
  sharedConfigBuild?: boolean
  /** Uses one instance of each plugin for all environments. */
  sharedPlugins?: boolean
  /** Decides which environments are built, and in what order. */
  buildApp?: (builder: ViteBuilder) => Promise<void>
}

export const BASELINE_TARGET: readonly string[] = ['chrome111', 'edge111', 'firefox114', 'safari16.4', 'ios16.4']

function defaultsFor(given: BuildEnvironmentOptions, isServer: boolean) {
  return {
    target: 'baseline-widely-available',
    polyfillModulePreload: true,
    outDir: 'dist',
    assetsDir: 'assets',
    assetsInlineLimit: 4096,
    cssCodeSplit: !given.lib,
    sourcemap: false,
    minify: isServer ? false : 'oxc',
    terserOptions: {},
    chunkImportMap: false,
    write: true,
    emptyOutDir: null,
    copyPublicDir: true,
    license: false,
    manifest: false,
    lib: false,
    ssr: isServer,
    ssrManifest: false,
    ssrEmitAssets: false,
    reportCompressedSize: true,
    chunkSizeWarningLimit: 500,
    watch: null,
    createEnvironment: (name, config) => new BuildEnvironment(name, config),
  } satisfies BuildEnvironmentOptions
}

function resolveTarget(target: string | string[] | false): string | string[] | false {
  const expand = (name: string) => (name === 'baseline-widely-available' ? [...BASELINE_TARGET] : name)
  return Array.isArray(target) ? [...new Set(target.flatMap(expand))] : target && expand(target)
}

const ENGINES = 'android|chrome|deno|edge|electron|firefox|hermes|ie|ios|node|opera|rhino|safari|samsung'
const TARGET_RE = new RegExp(`^(?:es(?:next|\\d+)|(?:${ENGINES})\\d[\\d.]*)$`, 'i')

function warnOfUnknownTargets(given: BuildEnvironmentOptions, logger: Logger): void {
  for (const option of ['target', 'cssTarget'] as const) {
    const names = [resolveTarget(given[option] ?? false) || []].flat().flatMap((entry) => String(entry).split(','))
    for (const name of names.filter((each) => !TARGET_RE.test(each.trim()))) {
      logger.warnOnce(`"build.${option}" has the unknown target "${name}". Write one like "es2020" or "safari16.4".`)
    }
  }
}

export function resolveBuildEnvironmentOptions(
  raw: BuildEnvironmentOptions = {},
  logger?: Logger,
  consumer?: 'client' | 'server',
  isSsrTargetWebworker = false,
): ResolvedBuildEnvironmentOptions {
  const { rollupOptions, ...given } = withoutUndefined(raw)
  if (given.polyfillModulePreload === false) {
    logger?.warn('polyfillModulePreload is deprecated. Use modulePreload.polyfill instead.')
    given.modulePreload ??= { polyfill: false }
  }
  const isServer = consumer === 'server'
  const merged = { ...defaultsFor(given, isServer), emitAssets: consumer === 'client', ...given }
  if (logger) warnOfUnknownTargets(given, logger)
  const target = resolveTarget(merged.target)
  // The command line gives "false" as text.
  const minify = String(merged.minify) === 'false' ? false : String(merged.minify) === 'true' ? 'oxc' : merged.minify
  const { modulePreload = true } = given
  const resolved = {
    ...merged,
    target,
    minify,
    cssTarget: resolveTarget(given.cssTarget ?? target),
    cssMinify: given.cssMinify ?? (isServer ? 'lightningcss' : Boolean(minify)),
    modulePreload: modulePreload && { polyfill: true, ...(modulePreload !== true && withoutUndefined(modulePreload)) },
    commonjsOptions: { include: [/node_modules/], extensions: ['.js', '.cjs'], ...given.commonjsOptions },
    dynamicImportVarsOptions: { exclude: [/node_modules/], ...given.dynamicImportVarsOptions },
    rolldownOptions: {
      platform: consumer === 'client' || isSsrTargetWebworker ? 'browser' : 'node',
      ...(given.rolldownOptions ?? rollupOptions),
    } satisfies RolldownOptions,
  }
  return linkBundlerOptions(resolved) as ResolvedBuildEnvironmentOptions
}

export function resolveBuilderOptions(options: BuilderOptions | undefined): Required<BuilderOptions> | undefined {
  return (
    options && {
      sharedConfigBuild: false,
      sharedPlugins: false,
      buildApp: async () => {},
      ...withoutUndefined(options),
    }
  )
}
