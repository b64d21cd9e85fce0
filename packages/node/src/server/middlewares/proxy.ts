import type { ClientRequest, IncomingMessage, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import { createProxyServer, type ProxyServer } from 'http-proxy-3'
import type { ResolvedConfig } from '../../config/types.ts'
import { colors } from '../../log/colors.ts'
import { createDebugger } from '../../log/debug.ts'
import type { Logger } from '../../log/logger.ts'
import type { Connect } from '../http/connect.ts'
import type { HttpServer, ProxyOptions } from '../http/options.ts'
import { sendStatus } from '../http/send.ts'
import { isHostAllowed } from './entry-checks.ts'

interface Route {
  matches(url: string): boolean
  proxy: ProxyServer
  options: ProxyOptions
}

const debug = createDebugger('vite:proxy')

export function proxyMiddleware(
  httpServer: HttpServer | null,
  config: ResolvedConfig,
  section: 'server' | 'preview',
): Connect.NextHandleFunction {
  const routes = Object.entries(config[section].proxy ?? {})
    .filter(([, target]) => target)
    .map(([key, target]) => createRoute(key, target, config.logger))

  async function upgrade(req: IncomingMessage, socket: Socket, head: Buffer): Promise<void> {
    const route = routes.find((each) => carriesWebSockets(each.options) && each.matches(req.url!))
    if (!route) return
    const refuse = (status: string) => void socket.end(`HTTP/1.1 ${status}\r\n\r\n`)
    if (!config[section].https && !isHostAllowed(config, section, req.headers.host)) return refuse('403 Forbidden')
    const bypass = route.options.bypass && (await route.options.bypass(req, undefined, route.options))
    if (bypass === false) return refuse('404 Not Found')
    if (typeof bypass === 'string') return void (req.url = bypass)
    rewrite(req, route.options)
    route.proxy.ws(req, socket, head)
  }

  httpServer?.on('upgrade', (req: IncomingMessage, socket: Socket, head: Buffer) => {
    upgrade(req, socket, head).catch((error: Error) => {
      report(config.logger, 'ws proxy bypass error:', error)
      socket.destroy()
    })
  })

  return async function viteProxyMiddleware(req, res, next) {
    const route = routes.find((each) => each.matches(req.url!))
    if (!route) return next()
    try {
      const bypass = route.options.bypass && (await route.options.bypass(req, res, route.options))
      if (res.writableEnded) return
      if (bypass === false) return sendStatus(res, 404)
      if (typeof bypass === 'string') {
        req.url = bypass
        return next()
      }
      rewrite(req, route.options)
      route.proxy.web(req, res, {})
    } catch (error) {
      next(error)
    }
  }
}

function createRoute(key: string, target: string | ProxyOptions, logger: Logger): Route {
  const options: ProxyOptions = typeof target === 'string' ? { target, changeOrigin: true } : { ...target }
  const proxy = createProxyServer(options)
  options.configure?.(proxy, options)

  proxy.on('error', (error, req, res: ServerResponse | Socket) => {
    if (!('req' in res)) {
      report(logger, 'ws proxy error:', error)
      return void res.end()
    }
    report(logger, `http proxy error: ${req.url}`, error)
    if (!res.headersSent && !res.writableEnded) res.writeHead(502, { 'Content-Type': 'text/plain' }).end()
  })
  proxy.on('proxyReqWs', (outgoing: ClientRequest, _req, socket: Socket) => {
    if (options.rewriteWsOrigin && outgoing.getHeader('origin') && !outgoing.headersSent) {
      outgoing.setHeader('origin', originOf(options))
    }
    socket.on('error', (error) => report(logger, 'ws proxy socket error:', error))
  })
  // A backend that dies in the middle of a body must not leave the browser waiting.
  proxy.on('proxyRes', (incoming, _req, res) => incoming.on('error', (error) => res.destroy(error)))

  const pattern = key.startsWith('^') ? new RegExp(key) : undefined
  return { proxy, options, matches: (url) => pattern?.test(url) ?? url.startsWith(key) }
}

function originOf({ target }: ProxyOptions): string {
  if (typeof target === 'string' || target instanceof URL) return new URL(target).origin
  const { protocol = 'http:', host } = target as { protocol?: string; host: string }
  return `${protocol}//${host}`
}

function carriesWebSockets({ ws, target }: ProxyOptions): boolean {
  return Boolean(ws) || /^wss?:/.test(String(target))
}

function rewrite(req: IncomingMessage, options: ProxyOptions): void {
  debug?.(`${req.url} -> ${String(options.target ?? options.forward)}`)
  if (options.rewrite) req.url = options.rewrite(req.url!)
}

function report(logger: Logger, title: string, error: Error): void {
  logger.error(`${colors.red(title)}\n${error.stack}`, { timestamp: true, error })
}
