import { timingSafeEqual } from 'node:crypto'
import http from 'node:http'
import https from 'node:https'
import type { Duplex } from 'node:stream'
import { WebSocketServer as RawServer } from 'ws'
import type { HotPayload } from '../../../../../types/hmrPayload.js'
import type { ResolvedConfig } from '../../config/types.ts'
import { colors } from '../../log/colors.ts'
import { cleanUrl } from '../../paths/index.ts'
import { closerOf } from '../http/listen.ts'
import type { HttpServer } from '../http/options.ts'
import { sendStatus } from '../http/send.ts'
import { isHostAllowed } from '../middlewares/entry-checks.ts'
import { normalizeHotChannel, toPayload } from './channel.ts'
import { DEFAULT_SOCKET_PORT, socketPath } from './socket-address.ts'
import type { WebSocketClient, WebSocketCustomListener, WebSocketServer } from './socket-types.ts'

export type { WebSocket, WebSocketClient, WebSocketCustomListener, WebSocketServer } from './socket-types.ts'

const RAW_EVENTS = new Set(['connection', 'error', 'headers', 'listening', 'message'])

export function createWebSocketServer(
  appServer: HttpServer | null,
  config: ResolvedConfig,
  tls: https.ServerOptions | undefined,
): WebSocketServer {
  const raw = new RawServer({ noServer: true })
  const listeners = new Map<string, Set<WebSocketCustomListener<unknown>>>()
  const clients = new Set<WebSocketClient>()
  const endpoint = config.server.ws === false ? undefined : openEndpoint(raw, appServer, config, tls)
  // An error may be raised before the page that caused it has connected.
  let lastError: { payload: HotPayload; time: number; isSeen: boolean } | undefined

  function emit(event: string, data: unknown, client: WebSocketClient): void {
    const report = (error: Error) =>
      config.logger.error(colors.red(`A listener of "${event}" failed:\n${error?.stack}`), { timestamp: true, error })
    for (const listener of listeners.get(event) ?? []) (async () => listener(data, client))().catch(report)
  }

  raw.on('connection', (socket, req) => {
    const send = (message: HotPayload | string, data?: unknown) => socket.send(JSON.stringify(toPayload(message, data)))
    const client: WebSocketClient = { socket, send }
    clients.add(client)
    socket.on('message', (text) => {
      const payload = parseMessage(String(text))
      if (payload?.type === 'custom' && typeof payload.event === 'string') emit(payload.event, payload.data, client)
    })
    socket.on('error', (error) =>
      config.logger.error(colors.red(`ws error:\n${error.stack}`), { timestamp: true, error }),
    )
    socket.on('close', () => {
      clients.delete(client)
      emit('vite:client:disconnect', undefined, client)
    })
    emit('vite:client:connect', undefined, client)
    send({ type: 'connected' })
    if (!lastError) return
    const pageAge = Number(queryOf(req).get('age'))
    if (!lastError.isSeen || performance.now() - lastError.time < pageAge) send(lastError.payload)
    lastError.isSeen = true
  })

  const channel = normalizeHotChannel(
    {
      send(payload) {
        if (payload.type === 'error') lastError = { payload, time: performance.now(), isSeen: clients.size > 0 }
        else if (payload.type !== 'custom') lastError = undefined
        const text = JSON.stringify(payload)
        for (const { socket } of clients) if (socket.readyState === socket.OPEN) socket.send(text)
      },
      on,
      off,
      listen: () => endpoint?.listen(),
      async close() {
        for (const { socket } of clients) socket.terminate()
        await endpoint?.close()
        raw.close()
      },
    },
    true,
  )

  function on(event: string, listener: WebSocketCustomListener<never>): void {
    if (RAW_EVENTS.has(event)) raw.on(event, listener as () => void)
    else listeners.set(event, (listeners.get(event) ?? new Set()).add(listener as WebSocketCustomListener<unknown>))
  }

  function off(event: string, listener: Function): void {
    if (RAW_EVENTS.has(event)) raw.off(event, listener as () => void)
    else listeners.get(event)?.delete(listener as WebSocketCustomListener<unknown>)
  }

  return { ...channel, on, off, clients } as unknown as WebSocketServer
}

const queryOf = (req: http.IncomingMessage) => new URLSearchParams(req.url!.split('?')[1])

function parseMessage(text: string): HotPayload | undefined {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

/** Takes upgrades from the app's server where it can, and otherwise from a server of its own. */
function openEndpoint(raw: RawServer, appServer: HttpServer | null, config: ResolvedConfig, tls?: https.ServerOptions) {
  const options = config.server.ws || {}
  const shared = options.server ?? (!options.port || options.port === config.server.port ? appServer : null)
  const refuse: http.RequestListener = (_req, res) => sendStatus(res, 426, 'Upgrade Required')
  const server = shared ?? (tls ? https.createServer(tls, refuse) : http.createServer(refuse))
  const closeOwn = closerOf(shared ? null : server)
  const path = socketPath(config)

  function onUpgrade(req: http.IncomingMessage, socket: Duplex, head: Buffer): void {
    const protocol = req.headers['sec-websocket-protocol']
    const isOurs = (protocol === 'vite-hmr' || protocol === 'vite-ping') && cleanUrl(req.url!) === path
    if (shared && !isOurs) return
    // A ping learns only that the server is up, and its page may hold the token of an earlier run.
    const isPing = protocol === 'vite-ping'
    if (!isPing && !mayConnect(config, req))
      return void socket.on('error', () => {}).end('HTTP/1.1 400 Bad Request\r\n\r\n')
    raw.handleUpgrade(req, socket, head, (webSocket) => {
      if (isPing) webSocket.on('error', () => {}).close(1000)
      else raw.emit('connection', webSocket, req)
    })
  }

  server.on('upgrade', onUpgrade)
  return {
    listen() {
      if (shared || server.listening) return
      const port = options.port ?? DEFAULT_SOCKET_PORT
      server.on('error', (error: NodeJS.ErrnoException) => {
        const detail = error.code === 'EADDRINUSE' ? `Port ${port} is already in use` : error.stack
        config.logger.error(colors.red(`WebSocket server error: ${detail}`), { error })
      })
      const host = options.host ?? config.server.host
      server.listen(port, host === true ? undefined : host || 'localhost')
    },
    close() {
      server.off('upgrade', onUpgrade)
      return closeOwn()
    },
  }
}

/** Browsers let any site open a socket, and always say which did. Such a caller must know the token. */
function mayConnect(config: ResolvedConfig, req: http.IncomingMessage): boolean {
  if (!config.server.https && !isHostAllowed(config, 'server', req.headers.host)) return false
  if (!req.headers.origin || config.legacy?.skipWebSocketTokenCheck) return true
  const given = Buffer.from(queryOf(req).get('token') ?? '')
  const token = Buffer.from(config.webSocketToken)
  return given.length === token.length && timingSafeEqual(given, token)
}
