import fs from 'node:fs'
import path from 'node:path'
import type { ResolvedConfig } from '../config/types.ts'
import { codedError } from '../log/errors.ts'
import type { Logger } from '../log/logger.ts'
import { normalizePath, searchForWorkspaceRoot } from '../paths/index.ts'
import type { DevEnvironment } from './environment.ts'
import type { WebSocketServer } from './hmr/socket.ts'
import { defaultAllowedOrigins } from './http/options.ts'
import type { CommonServerOptions, HttpServer, ResolvedCommonServerOptions } from './http/options.ts'
import type { ViteDevServer } from './types.ts'
import type { WatchOptions } from './watch/types.ts'

export const DEFAULT_DEV_PORT = 5173

type IgnoreList = (sourcePath: string, sourcemapPath: string) => boolean
export type PacksMode = 'auto' | 'always' | 'never'
export type ForwardConsoleLogLevel = 'error' | 'warn' | 'info' | 'log' | 'debug' | (string & {})

/** Where the hot-update socket listens, and how the browser reaches it. */
export interface WsOptions {
  protocol?: string
  host?: string
  port?: number
  /** The port that the browser uses, when a proxy stands between. */
  clientPort?: number
  path?: string
  /** Milliseconds between the browser's pings. */
  timeout?: number
  /** A server of your own to take upgrades from. */
  server?: HttpServer
}

/** All but `overlay` are older spellings of the same fields of `server.ws`. */
export interface HmrOptions extends WsOptions {
  overlay?: boolean
}

export interface FileSystemServeOptions {
  /** `false` serves any file that the process can read. */
  strict?: boolean | 'extended'
  /** Files and folders that may be served. The workspace by default. */
  allow?: string[]
  /** Globs that are refused even inside `allow`. */
  deny?: string[]
}

export interface ForwardConsoleOptions {
  unhandledErrors?: boolean
  logLevels?: ForwardConsoleLogLevel[]
}

export interface ServerOptions extends CommonServerOptions {
  hmr?: HmrOptions | boolean
  ws?: WsOptions | false
  /** Files or globs to transform at start. */
  warmup?: { clientFiles?: string[]; ssrFiles?: string[] }
  /** `null` turns watching off. */
  watch?: WatchOptions | null
  /** Make no HTTP server; mount `server.middlewares` in your own. `server` lets WebSocket proxies work. */
  middlewareMode?: boolean | { server: HttpServer }
  fs?: FileSystemServeOptions
  /** Put in front of the URLs of assets. */
  origin?: string
  /** Transform a module's static imports before the browser asks for them. */
  preTransformRequests?: boolean
  /** Which sources the browser's tools should hide. Those in `node_modules` by default. */
  sourcemapIgnoreList?: false | IgnoreList
  /** Call `buildStart` and `buildEnd` for every environment, not for the client alone. */
  perEnvironmentStartEndDuringDev?: boolean
  /** Call `watchChange` for every environment, not for the client alone. */
  perEnvironmentWatchChangeDuringDev?: boolean
  /** Decides the order in which environments take an update. All at once by default. */
  hotUpdateEnvironments?: (server: ViteDevServer, hmr: (environment: DevEnvironment) => Promise<void>) => Promise<void>
  /** Print the browser's errors and console in the terminal. */
  forwardConsole?: boolean | ForwardConsoleOptions
  /** Send many modules in one response. `'auto'` does so for large apps. `VIVACE_PACKS` overrides it. */
  packs?: PacksMode
}

type Passed = 'hmr' | 'ws' | 'watch' | 'origin' | 'hotUpdateEnvironments'
type Defaulted =
  | 'warmup'
  | 'middlewareMode'
  | 'preTransformRequests'
  | 'perEnvironmentStartEndDuringDev'
  | 'perEnvironmentWatchChangeDuringDev'
  | 'packs'

export interface ResolvedServerOptions
  extends ResolvedCommonServerOptions, Pick<ServerOptions, Passed>, Required<Pick<ServerOptions, Defaulted>> {
  fs: Required<FileSystemServeOptions>
  sourcemapIgnoreList: IgnoreList
  forwardConsole: Required<ForwardConsoleOptions> & { enabled: boolean }
}

export interface CreateDevEnvironmentContext {
  ws: WebSocketServer
}

export interface DevEnvironmentOptions {
  /** Files or globs to transform at start. */
  warmup?: string[]
  preTransformRequests?: boolean
  sourcemap?: boolean | { js?: boolean; css?: boolean }
  sourcemapIgnoreList?: false | IgnoreList
  createEnvironment?: (
    name: string,
    config: ResolvedConfig,
    context: CreateDevEnvironmentContext,
  ) => Promise<DevEnvironment> | DevEnvironment
  /** Whether the runtime can load everything again after dependencies were bundled anew. */
  recoverable?: boolean
  /** Turn modules into the form that a module runner evaluates. */
  moduleRunnerTransform?: boolean
}

export type ResolvedDevEnvironmentOptions = Required<Omit<DevEnvironmentOptions, 'sourcemapIgnoreList'>> & {
  sourcemapIgnoreList: IgnoreList
}

const DENIED_BY_DEFAULT = ['.env', '.env.*', '*.{crt,pem,key,p12,pfx,cer,der}', '.npmrc', '.yarnrc.yml', '**/.git/**']
const SOCKET_FIELDS = ['protocol', 'host', 'port', 'clientPort', 'path', 'timeout', 'server'] as const

export function resolveServerOptions(root: string, raw: ServerOptions = {}, logger?: Logger): ResolvedServerOptions {
  const allow = (raw.fs?.allow ?? [searchForWorkspaceRoot(root)]).map((entry) => allowedPath(root, entry))
  let { origin } = raw
  if (origin?.endsWith('/')) {
    origin = origin.slice(0, -1)
    logger?.warn(`server.origin should not end with "/". Using "${origin}" instead.`)
  }
  return {
    host: undefined,
    https: undefined,
    proxy: undefined,
    ...raw,
    ...socketOptions(raw),
    ...(origin !== undefined && { origin }),
    port: raw.port ?? DEFAULT_DEV_PORT,
    strictPort: raw.strictPort ?? false,
    allowedHosts: allowedHosts(raw.allowedHosts),
    open: raw.open ?? false,
    cors: typeof raw.cors === 'boolean' ? raw.cors : { origin: defaultAllowedOrigins, ...raw.cors },
    headers: raw.headers ?? {},
    warmup: { clientFiles: [], ssrFiles: [], ...raw.warmup },
    middlewareMode: raw.middlewareMode ?? false,
    fs: { strict: raw.fs?.strict ?? true, deny: raw.fs?.deny ?? [...DENIED_BY_DEFAULT], allow },
    preTransformRequests: raw.preTransformRequests ?? true,
    perEnvironmentStartEndDuringDev: raw.perEnvironmentStartEndDuringDev ?? false,
    perEnvironmentWatchChangeDuringDev: raw.perEnvironmentWatchChangeDuringDev ?? false,
    sourcemapIgnoreList: ignoreList(raw.sourcemapIgnoreList),
    forwardConsole: forwardConsole(raw.forwardConsole),
    packs: packsMode(raw.packs),
  }
}

/** `preTransformRequests` is the value of `server.preTransformRequests`, if the user gave one. */
export function resolveDevEnvironmentOptions(
  raw: DevEnvironmentOptions | undefined,
  environmentName: string | undefined,
  consumer: 'client' | 'server' | undefined,
  preTransformRequests?: boolean,
): ResolvedDevEnvironmentOptions {
  const sourcemap = raw?.sourcemap
  return {
    ...raw,
    warmup: raw?.warmup ?? [],
    sourcemap: typeof sourcemap === 'boolean' ? sourcemap : { js: true, css: false, ...sourcemap },
    sourcemapIgnoreList: ignoreList(raw?.sourcemapIgnoreList),
    preTransformRequests: raw?.preTransformRequests ?? preTransformRequests ?? consumer === 'client',
    createEnvironment: raw?.createEnvironment ?? (environmentName === 'client' ? createClient : createRunnable),
    recoverable: raw?.recoverable ?? consumer === 'client',
    moduleRunnerTransform: raw?.moduleRunnerTransform ?? consumer === 'server',
  }
}

async function createClient(name: string, config: ResolvedConfig, { ws }: CreateDevEnvironmentContext) {
  const { DevEnvironment } = await import('./environment.ts')
  return new DevEnvironment(name, config, { hot: true, transport: ws, disableFetchModule: true })
}

async function createRunnable(name: string, config: ResolvedConfig) {
  const { createRunnableDevEnvironment } = await import('../ssr/runnable.ts')
  return createRunnableDevEnvironment(name, config)
}

function allowedPath(root: string, entry: string): string {
  const absolute = path.resolve(root, entry)
  return normalizePath(fs.existsSync(absolute) ? fs.realpathSync.native(absolute) : absolute)
}

function allowedHosts(hosts: string[] | true = []): string[] | true {
  // Hosted editors set this variable to their own domain.
  const extra = process.env.__VITE_ADDITIONAL_SERVER_ALLOWED_HOSTS?.split(',').map((host) => host.trim()) ?? []
  return hosts === true ? true : [...hosts, ...extra.filter(Boolean)]
}

/** Each connection field lives on `ws`, and shows through `hmr`, so that plugins may read and set either. */
function socketOptions({ hmr, ws }: ServerOptions): Pick<ServerOptions, 'hmr' | 'ws'> {
  if (ws === false) return { hmr, ws }
  const socket: WsOptions = { ...ws }
  if (typeof hmr === 'boolean') return { hmr, ws: socket }
  const view: HmrOptions = { ...hmr }
  for (const field of SOCKET_FIELDS) {
    const set = (value: unknown) => Object.assign(socket, { [field]: value })
    if (socket[field] === undefined && view[field] !== undefined) set(view[field])
    Object.defineProperty(view, field, { enumerable: true, configurable: true, get: () => socket[field], set })
  }
  return { hmr: view, ws: socket }
}

function ignoreList(option: false | IgnoreList | undefined): IgnoreList {
  if (option === false) return () => false
  return option ?? ((sourcePath) => sourcePath.includes('node_modules'))
}

function forwardConsole(option: ServerOptions['forwardConsole'] = false): ResolvedServerOptions['forwardConsole'] {
  if (option === false) return { enabled: false, unhandledErrors: false, logLevels: [] }
  const { unhandledErrors = true, logLevels = [] } = option === true ? { logLevels: ['error', 'warn'] } : option
  return { enabled: unhandledErrors || logLevels.length > 0, unhandledErrors, logLevels }
}

function packsMode(option: PacksMode = 'auto'): PacksMode {
  const mode = process.env.VIVACE_PACKS || option
  if (mode === 'auto' || mode === 'always' || mode === 'never') return mode
  const name = process.env.VIVACE_PACKS ? 'VIVACE_PACKS' : 'server.packs'
  throw codedError('INVALID_OPTION', `${name} is ${JSON.stringify(mode)}. Set it to "auto", "always" or "never".`)
}
