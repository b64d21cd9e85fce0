import type { UserValue } from '../../../../types/hmrPayload.js'
import type { SourceMap } from '../bundler/output/types.ts'
import type { ResolvedConfig } from '../config/types.ts'
import type { PluginContainer } from './container/mixed.ts'
import type { DevEnvironment } from './environment.ts'
import type { ModuleGraph, ModuleNode } from './graph/mixed.ts'
import type { EnvironmentModuleNode } from './graph/node.ts'
import type { NormalizedHotChannel } from './hmr/channel.ts'
import type { WebSocketServer } from './hmr/socket.ts'
import type { Connect } from './http/connect.ts'
import type { HttpServer, ResolvedServerUrls } from './http/options.ts'
import type { BindCLIShortcutsOptions, ShortcutsState } from './shortcuts.ts'
import type { FSWatcher } from './watch/types.ts'

export type { EnvironmentModuleNode, ModuleNode, ResolvedServerUrls }

export interface TransformResult {
  code: string
  /** Empty mappings say that the code deliberately has no map. */
  map: SourceMap | { mappings: '' } | null
  etag?: string
  /** Whether the code is in the module runner's form, whose imports `deps` and `dynamicDeps` list. */
  ssr?: boolean
  deps?: string[]
  dynamicDeps?: string[]
}

export interface TransformOptions {
  /** @deprecated Call the method on an environment. */
  ssr?: boolean
}

export interface ViteDevServer {
  config: ResolvedConfig
  /** A Connect app: add middlewares to it, or mount it in another server. */
  middlewares: Connect.Server
  /** `null` in middleware mode. */
  httpServer: HttpServer | null
  watcher: FSWatcher
  /** The socket that browsers connect to. */
  ws: WebSocketServer
  /** The client environment's channel. */
  hot: NormalizedHotChannel
  environments: Record<'client' | 'ssr' | (string & {}), DevEnvironment>
  /** The client and SSR environments' containers behind one object. */
  pluginContainer: PluginContainer
  /** The client and SSR environments' graphs seen as one. */
  moduleGraph: ModuleGraph
  /** `null` in middleware mode, and while the server is not listening. */
  resolvedUrls: ResolvedServerUrls | null

  /** Resolves, loads and transforms a URL, with no HTTP request. */
  transformRequest(url: string, options?: TransformOptions): Promise<TransformResult | null>
  /** As `transformRequest`, but it logs errors and never throws. */
  warmupRequest(url: string, options?: TransformOptions): Promise<void>
  transformIndexHtml(url: string, html: string, originalUrl?: string): Promise<string>
  /** Turns an ES module into the module runner's form. */
  ssrTransform(
    code: string,
    inMap: TransformResult['map'],
    url: string,
    originalCode?: string,
  ): Promise<TransformResult | null>
  ssrLoadModule(url: string, options?: { fixStacktrace?: boolean }): Promise<Record<string, UserValue>>
  /** Maps the positions in a stack from `ssrLoadModule` back to the sources. */
  ssrRewriteStacktrace(stack: string): string
  ssrFixStacktrace(error: Error): void
  /** Sends a hot update for the module, as if its file had changed. */
  reloadModule(module: ModuleNode): Promise<void>
  /** Settles when the static imports of the first requests are transformed. From a hook, pass the hook's own id. */
  waitForRequestsIdle(ignoredId?: string): Promise<void>

  listen(port?: number, isRestart?: boolean): Promise<ViteDevServer>
  /** `forceOptimize` bundles the dependencies anew. */
  restart(forceOptimize?: boolean): Promise<void>
  close(): Promise<void>
  printUrls(): void
  openBrowser(): void
  bindCLIShortcuts(options?: BindCLIShortcutsOptions<ViteDevServer>): void

  /** @internal `moduleGraph`, without its warning of deprecation. */
  _mixedGraph: ModuleGraph
  /** @internal */
  _shortcutsState?: ShortcutsState
}

interface FileChange<Module> {
  file: string
  timestamp: number
  /** The modules made from the file. */
  modules: Module[]
  /** Reads the file, waiting a moment if an editor has just emptied it. */
  read: () => string | Promise<string>
  server: ViteDevServer
}

/** The argument of `hotUpdate`. */
export interface HotUpdateOptions extends FileChange<EnvironmentModuleNode> {
  type: 'create' | 'update' | 'delete'
}

/** The argument of `handleHotUpdate`. */
export interface HmrContext extends FileChange<ModuleNode> {}
