import type { InlineConfig, ResolvedConfig } from '../config/types.ts'
import type { PreviewServer } from '../preview/types.ts'
import type { ViteDevServer } from '../server/types.ts'

export async function createServer(config?: InlineConfig | ResolvedConfig): Promise<ViteDevServer> {
  return (await import('../server/index.ts')).createServer(config)
}

/** Serves a finished build. */
export async function preview(config?: InlineConfig): Promise<PreviewServer> {
  return (await import('../preview/index.ts')).preview(config)
}

export { DevEnvironment, type DevEnvironmentContext } from '../server/environment.ts'
export { isFileLoadingAllowed, isFileServingAllowed } from '../server/gate.ts'
export { createServerHotChannel } from '../server/hmr/channel.ts'
export { defaultAllowedOrigins } from '../server/http/options.ts'
export { send, type SendOptions } from '../server/http/send.ts'

export type * from '../../../../types/customEvent.js'
export type * from '../../../../types/hmrPayload.js'
export type { PreviewOptions, ResolvedPreviewOptions } from '../preview/options.ts'
export type { EnvironmentPluginContainer } from '../server/container/container.ts'
export type { PluginContainer } from '../server/container/mixed.ts'
export type { EnvironmentModuleGraph, ResolvedUrl } from '../server/graph/graph.ts'
export type { ModuleGraph } from '../server/graph/mixed.ts'
export type {
  HotChannel,
  HotChannelClient,
  HotChannelListener,
  NormalizedHotChannel,
  NormalizedHotChannelClient,
  NormalizedServerHotChannel,
  ServerHotChannel,
} from '../server/hmr/channel.ts'
export type { WebSocket, WebSocketClient, WebSocketCustomListener, WebSocketServer } from '../server/hmr/socket.ts'
export type { Connect } from '../server/http/connect.ts'
export type { CommonServerOptions, CorsOptions, CorsOrigin, HttpServer, ProxyOptions } from '../server/http/options.ts'
export type {
  DevEnvironmentOptions,
  FileSystemServeOptions,
  ForwardConsoleOptions,
  HmrOptions,
  ResolvedDevEnvironmentOptions,
  ResolvedServerOptions,
  ServerOptions,
  WsOptions,
} from '../server/options.ts'
export type { BindCLIShortcutsOptions, CLIShortcut } from '../server/shortcuts.ts'
export type * from '../server/types.ts'
export type { SkippedCall as SkipInformation } from '../server/container/container.ts'
export type { WebSocket as WebSocketAlias } from '../server/hmr/socket-types.ts'
export type * as HttpProxy from 'http-proxy-3'
export type { WatchMatcher as AnymatchPattern, WatchOptions as ServerWatchOptions } from '../server/watch/types.ts'
export type { AnymatchFn, FSWatcher, Matcher, WatchOptions } from '../server/watch/types.ts'
export type { PreviewServer }
