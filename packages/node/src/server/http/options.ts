import type { IncomingMessage, OutgoingHttpHeaders, Server, ServerResponse } from 'node:http'
import type { Http2SecureServer } from 'node:http2'
import type { ServerOptions as HttpsServerOptions } from 'node:https'
import type { ProxyServer, ServerOptions as ProxyServerOptions } from 'http-proxy-3'

export type HttpServer = Server | Http2SecureServer

/** What the dev server and the preview server share. */
export interface CommonServerOptions {
  /** The first port to try. */
  port?: number
  /** Fail if `port` is taken, instead of trying the next. */
  strictPort?: boolean
  /** The address to listen on: loopback by default, every interface for `true`. */
  host?: string | boolean
  /** Host names to answer, besides `localhost` and IP addresses. A leading dot takes in subdomains. */
  allowedHosts?: string[] | true
  /** Serve over TLS and HTTP/2. Keys and certificates may be given as paths. */
  https?: HttpsServerOptions
  /** Open the browser on start, at this path if it is a string. */
  open?: boolean | string
  /** Path prefixes, or regular expressions that start with `^`, and where to forward them. */
  proxy?: Record<string, string | ProxyOptions>
  /** Who may read responses. Local origins by default, anyone for `true`. */
  cors?: CorsOptions | boolean
  headers?: OutgoingHttpHeaders
}

type Bypass = void | null | undefined | boolean | string

export interface ProxyOptions extends ProxyServerOptions {
  /** Changes the path before it is forwarded. */
  rewrite?: (path: string) => string
  /** Receives the proxy, to listen to its events. */
  configure?: (proxy: ProxyServer, options: ProxyOptions) => void
  /** Return a path to serve it locally, or `false` for a 404. `res` is absent for a WebSocket. */
  bypass?: (req: IncomingMessage, res: ServerResponse | undefined, options: ProxyOptions) => Bypass | Promise<Bypass>
  /** Sets a WebSocket's `Origin` to the target's, which defeats the target's check of it. */
  rewriteWsOrigin?: boolean
}

export type CorsOrigin = boolean | string | RegExp | (string | RegExp)[]

export interface CorsOptions {
  origin?: CorsOrigin | ((origin: string | undefined, answer: (error: Error, origins: CorsOrigin) => void) => void)
  credentials?: boolean
  methods?: string | string[]
  allowedHeaders?: string | string[]
  exposedHeaders?: string | string[]
  maxAge?: number
  optionsSuccessStatus?: number
  preflightContinue?: boolean
}

export interface ResolvedServerUrls {
  local: string[]
  network: string[]
  /** The interface of each `network` URL, where it is known. */
  networkInterfaceNames?: (string | undefined)[]
}

type Optional = 'host' | 'https' | 'proxy'
export type ResolvedCommonServerOptions = Required<Omit<CommonServerOptions, Optional>> &
  Pick<CommonServerOptions, Optional>

/** `localhost` and its subdomains, 127.0.0.1 and [::1], on any port. */
export const defaultAllowedOrigins = /^https?:\/\/(?:(?:[^:]+\.)?localhost|127\.0\.0\.1|\[::1\])(?::\d+)?$/
