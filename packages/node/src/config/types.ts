import type { BuildEnvironmentOptions, BuilderOptions, ResolvedBuildEnvironmentOptions } from '../build/options.ts'
import type { ESBuildOptions, JsonOptions, OxcOptions } from '../code/options.ts'
import type { CSSOptions, ResolvedCSSOptions } from '../css/options.ts'
import type { OutputOptions } from '../bundler/output/types.ts'
import type { LogLevel, Logger } from '../log/logger.ts'
import type { DepOptimizationOptions } from '../optimizer/options.ts'
import type { PackageCache } from '../paths/packages.ts'
import type { InputOption, InputOptions, Plugin, PluginOption } from '../plugin/types.ts'
import type { PreviewOptions, ResolvedPreviewOptions } from '../preview/options.ts'
import type {
  Alias,
  AliasOptions,
  EnvironmentResolveOptions,
  InternalResolveOptions,
  ResolveOptions,
} from '../resolve/options.ts'
import type {
  DevEnvironmentOptions,
  ResolvedDevEnvironmentOptions,
  ResolvedServerOptions,
  ServerOptions,
} from '../server/options.ts'
import type { ResolvedSSROptions, SSROptions } from '../ssr/options.ts'
import type { PluginHookUtils } from './plugins.ts'

/** Values that belong to the user or a plugin, and whose shape only they know. */
// oxlint-disable-next-line typescript/no-explicit-any
export type OpenRecord = Record<string, any>

export interface ConfigEnv {
  /** `serve` stands for the dev server and for preview. */
  command: 'build' | 'serve'
  mode: string
  isSsrBuild?: boolean
  isPreview?: boolean
}

/** `spa` falls back to index.html, `mpa` serves pages only, and `custom` leaves HTML to the app. */
export type AppType = 'spa' | 'mpa' | 'custom'

export type UserConfigFnObject = (env: ConfigEnv) => UserConfig
export type UserConfigFnPromise = (env: ConfigEnv) => Promise<UserConfig>
export type UserConfigFn = (env: ConfigEnv) => UserConfig | Promise<UserConfig>
export type UserConfigExport =
  | UserConfig
  | Promise<UserConfig>
  | UserConfigFnObject
  | UserConfigFnPromise
  | UserConfigFn

export interface SharedEnvironmentOptions {
  /** The entry points. */
  input?: InputOption
  /** Global names and the expressions that replace them. */
  define?: OpenRecord
  resolve?: EnvironmentResolveOptions
  consumer?: 'client' | 'server'
  /** Leaves `process.env` to be read at run time. */
  keepProcessEnv?: boolean
  optimizeDeps?: DepOptimizationOptions
  isBundled?: boolean
}

export interface EnvironmentOptions extends SharedEnvironmentOptions {
  dev?: DevEnvironmentOptions
  build?: BuildEnvironmentOptions
}

export type ResolvedResolveOptions = Required<ResolveOptions> & { alias: Alias[] }

export interface ResolvedEnvironmentOptions {
  input?: InputOption
  define?: OpenRecord
  resolve: ResolvedResolveOptions
  consumer: 'client' | 'server'
  keepProcessEnv?: boolean
  optimizeDeps: DepOptimizationOptions
  dev: ResolvedDevEnvironmentOptions
  build: ResolvedBuildEnvironmentOptions
  isBundled: boolean
  plugins: readonly Plugin[]
  optimizeDepsPluginNames: string[]
  safeModulePaths: Set<string>
}

export interface HtmlAssetSource {
  srcAttributes?: string[]
  srcsetAttributes?: string[]
  filter?: (data: { key: string; value: string; attributes: Record<string, string> }) => boolean
}

export interface HTMLOptions {
  /** A placeholder to put in the `nonce` attribute of scripts and styles. */
  cspNonce?: string
  /** More elements whose attributes refer to assets, by tag name. */
  additionalAssetSources?: Record<string, HtmlAssetSource>
}

export type RenderBuiltAssetUrl = (
  filename: string,
  context: { type: 'asset' | 'public'; hostId: string; hostType: 'js' | 'css' | 'html'; ssr: boolean },
) => string | { relative?: boolean; runtime?: string } | undefined

export interface ExperimentalOptions {
  importGlobRestoreExtension?: boolean
  /** Decides the URL by which built code refers to a file. */
  renderBuiltUrl?: RenderBuiltAssetUrl
  /** Turns on `import.meta.hot.acceptExports`. */
  hmrPartialAccept?: boolean
  /** Accepted for Vite's sake; `server.packs` does this job. */
  bundledDev?: boolean
}

export interface LegacyOptions {
  skipWebSocketTokenCheck?: boolean
  /** Brings back the rule for default imports of CommonJS that Vite had before version 8. */
  inconsistentCjsInterop?: boolean
}

export type FutureOption =
  | 'removePluginHookHandleHotUpdate'
  | 'removePluginHookSsrArgument'
  | 'removeServerModuleGraph'
  | 'removeServerReloadModule'
  | 'removeServerPluginContainer'
  | 'removeServerHot'
  | 'removeServerTransformRequest'
  | 'removeServerWarmupRequest'
  | 'removeSsrLoadModule'

export type FutureOptions = { [Name in FutureOption]?: 'warn' }

export type WorkerBundlerOptions = Omit<InputOptions, 'plugins' | 'input'> & {
  output?: OutputOptions | OutputOptions[]
}

export interface WorkerOptions {
  format?: 'es' | 'iife'
  /** Called for each worker's bundle, so it must make new plugin objects. */
  plugins?: () => PluginOption[]
  /** Another name for `rolldownOptions`. */
  rollupOptions?: WorkerBundlerOptions
  rolldownOptions?: WorkerBundlerOptions
}

export interface ResolvedWorkerOptions extends Required<Omit<WorkerOptions, 'plugins'>> {
  /** The config for one worker's bundle. `bundleChain` lists the workers that led to it. */
  plugins: (bundleChain: string[]) => Promise<ResolvedConfig>
}

export interface UserConfig extends Omit<EnvironmentOptions, 'consumer' | 'resolve' | 'keepProcessEnv'> {
  /** The folder of index.html. The default is the working directory. */
  root?: string
  /** The public path of the app. The default is `/`. */
  base?: string
  /** Files served and copied as they are. The default is `public`. */
  publicDir?: string | false
  /** The default is `node_modules/.vite`. */
  cacheDir?: string
  /** One tsconfig for every file, in place of the nearest. */
  tsconfig?: string
  mode?: string
  plugins?: PluginOption[]
  resolve?: ResolveOptions & { alias?: AliasOptions }
  html?: HTMLOptions
  css?: CSSOptions
  json?: JsonOptions
  /** @deprecated Use `oxc`, to which this is converted. */
  esbuild?: ESBuildOptions | false
  oxc?: OxcOptions | false
  /** More files to treat as assets. */
  assetsInclude?: string | RegExp | (string | RegExp)[]
  builder?: BuilderOptions
  server?: ServerOptions
  preview?: PreviewOptions
  experimental?: ExperimentalOptions
  future?: FutureOptions | 'warn'
  legacy?: LegacyOptions
  logLevel?: LogLevel
  customLogger?: Logger
  clearScreen?: boolean
  /** The folder of the `.env` files; `false` reads none. */
  envDir?: string | false
  /** Variables whose names start so reach `import.meta.env`. The default is `VITE_`. */
  envPrefix?: string | string[]
  worker?: WorkerOptions
  ssr?: SSROptions
  environments?: Record<string, EnvironmentOptions>
  appType?: AppType
  /** Adds the plugins of `@vitejs/devtools`, which has to be installed. */
  devtools?: boolean | OpenRecord
}

export type ConfigLoader = 'bundle' | 'runner' | 'native'

export interface InlineConfig extends UserConfig {
  configFile?: string | false
  configLoader?: ConfigLoader
  /** @deprecated Use `envDir: false`. */
  envFile?: false
  forceOptimizeDeps?: boolean
}

export type ResolveFn = (
  id: string,
  importer?: string,
  aliasOnly?: boolean,
  ssr?: boolean,
) => Promise<string | undefined>

export interface ResolvedDevToolsConfig {
  config: OpenRecord
  enabled: boolean
}

interface ResolvedFields {
  configFile: string | undefined
  configFileDependencies: string[]
  inlineConfig: InlineConfig
  root: string
  base: string
  decodedBase: string
  /** `base` as it was given, which may lack the last slash. */
  rawBase: string
  /** Empty where it is turned off. */
  publicDir: string
  cacheDir: string
  command: 'build' | 'serve'
  mode: string
  isWorker: boolean
  /** For a worker's config, that of the app. */
  mainConfig: ResolvedConfig | null
  bundleChain: string[]
  isProduction: boolean
  envDir: string | false
  env: OpenRecord
  resolve: ResolvedResolveOptions
  plugins: readonly Plugin[]
  css: ResolvedCSSOptions
  json: Required<JsonOptions>
  esbuild: ESBuildOptions | false
  oxc: OxcOptions | false
  server: ResolvedServerOptions
  dev: ResolvedDevEnvironmentOptions
  builder: Required<BuilderOptions> | undefined
  build: ResolvedBuildEnvironmentOptions
  preview: ResolvedPreviewOptions
  ssr: ResolvedSSROptions
  assetsInclude: (file: string) => boolean
  rawAssetsInclude: (string | RegExp)[]
  logger: Logger
  createResolver: (options?: Partial<InternalResolveOptions>) => ResolveFn
  optimizeDeps: DepOptimizationOptions
  packageCache: PackageCache
  worker: ResolvedWorkerOptions
  appType: AppType
  experimental: Required<Omit<ExperimentalOptions, 'renderBuiltUrl'>> & Pick<ExperimentalOptions, 'renderBuiltUrl'>
  future: FutureOptions | undefined
  devtools: ResolvedDevToolsConfig | false
  environments: Record<string, ResolvedEnvironmentOptions>
  /** What a browser must present to open the HMR socket. */
  webSocketToken: string
  /** Whether `server.fs.deny` matches the path. */
  fsDenyGlob: (file: string) => boolean
  /** Files that served modules import, which may be read wherever they are. */
  safeModulePaths: Set<string>
}

export interface ResolvedConfig extends Readonly<
  Omit<UserConfig, keyof ResolvedFields> & ResolvedFields & PluginHookUtils
> {
  /** Set by a plugin that adds an output for old browsers. */
  isOutputOptionsForLegacyChunks?: (options: object) => boolean
}
