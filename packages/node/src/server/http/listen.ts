import dns from 'node:dns/promises'
import fs from 'node:fs'
import http from 'node:http'
import type { ServerOptions as HttpsServerOptions } from 'node:https'
import net from 'node:net'
import path from 'node:path'
import { colors } from '../../log/colors.ts'
import { codedError } from '../../log/errors.ts'
import type { Logger } from '../../log/logger.ts'
import { isFile } from '../../paths/index.ts'
import type { CommonServerOptions, HttpServer } from './options.ts'

export const WILDCARD_HOSTS = new Set(['0.0.0.0', '::', '0000:0000:0000:0000:0000:0000:0000:0000'])

export interface Hostname {
  /** What to listen on. Every interface if it is absent. */
  host: string | undefined
  /** What to show in URLs. */
  name: string
}

/** Replaces the paths among the keys and certificates by the files' contents. */
export function readHttpsOptions(https: HttpsServerOptions | undefined): HttpsServerOptions | undefined {
  if (!https) return undefined
  const options = { ...https }
  for (const field of ['ca', 'cert', 'key', 'pfx'] as const) {
    const value = options[field]
    if (typeof value === 'string' && isFile(value)) options[field] = fs.readFileSync(path.resolve(value))
  }
  return options
}

export async function createHttpServer(app: http.RequestListener, https?: HttpsServerOptions): Promise<HttpServer> {
  if (!https) return http.createServer(app)
  const { createSecureServer } = await import('node:http2')
  // Node's limits take a page that asks for, or cancels, thousands of modules at once for an attack.
  const limits = { maxSessionMemory: 1000, streamResetBurst: 100_000, streamResetRate: 33 }
  return createSecureServer({ ...limits, ...https, allowHTTP1: true }, app as never)
}

/** Answers what Node could not parse as a request. */
export function answerClientErrors(server: HttpServer, logger: Logger): void {
  server.on('clientError', (error: NodeJS.ErrnoException, socket: net.Socket) => {
    if (error.code === 'ECONNRESET' || !socket.writable) return void socket.destroy()
    const tooLarge = error.code === 'HPE_HEADER_OVERFLOW'
    if (tooLarge) {
      const advice = "Clear the site's cookies, or raise Node's --max-http-header-size."
      logger.warn(colors.yellow(`Server responded with status code 431: the headers are too large. ${advice}`))
    }
    socket.end(`HTTP/1.1 ${tooLarge ? '431 Request Header Fields Too Large' : '400 Bad Request'}\r\n\r\n`)
  })
}

export async function resolveHostname(option: CommonServerOptions['host']): Promise<Hostname> {
  const host = option === true ? undefined : option || 'localhost'
  if (host === undefined || WILDCARD_HOSTS.has(host)) return { host, name: 'localhost' }
  if (host !== 'localhost') return { host, name: host }
  // Browsers take the system's order of addresses. If Node was told to take another, the name would miss.
  const [ours, theirs] = await Promise.all([dns.lookup(host), dns.lookup(host, { verbatim: true })])
  return { host, name: ours.address === theirs.address ? host : ours.address }
}

/** Listens on the first free port from `port` on, and gives the port. */
export async function listenOnFreePort(
  server: HttpServer,
  { port, host, strictPort }: { port: number; host: string | undefined; strictPort: boolean },
  logger: Logger,
): Promise<number> {
  for (let candidate = port; candidate < 65_536; candidate++) {
    const shadowed = !strictPort && candidate !== 0 && (await isTakenOnOtherStack(candidate, host))
    // A plugin that has replaced `listen` may leave the server without an address.
    if (!shadowed && (await tryListen(server, candidate, host)))
      return (server.address() as net.AddressInfo | null)?.port ?? candidate
    if (strictPort) throw codedError('PORT_IN_USE', `Port ${candidate} is already in use`)
    logger.info(`Port ${candidate} is in use, trying another one...`)
  }
  throw codedError('PORT_IN_USE', `No port from ${port} on is free. Choose a lower one with --port.`)
}

/** `localhost` has two addresses, and a browser may reach another program's server on the one that we leave. */
async function isTakenOnOtherStack(port: number, host: string | undefined): Promise<boolean> {
  if (host !== 'localhost') return false
  for (const address of ['127.0.0.1', '::1']) {
    const probe = net.createServer((socket) => socket.destroy())
    const listening = await tryListen(probe, port, address).catch(() => undefined)
    if (listening === false) return true
    if (listening) await new Promise((resolve) => probe.close(resolve))
  }
  return false
}

function tryListen(server: net.Server, port: number, host: string | undefined): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const onListening = () => {
      server.off('error', onError)
      resolve(true)
    }
    const onError = (error: NodeJS.ErrnoException) => {
      server.off('listening', onListening)
      if (error.code === 'EADDRINUSE') resolve(false)
      else reject(error)
    }
    server.once('error', onError).once('listening', onListening).listen(port, host)
  })
}

/** Gives a function that closes the server without waiting for browsers to let go of their connections. */
export function closerOf(server: HttpServer | null): () => Promise<void> {
  const sockets = new Set<net.Socket>()
  server?.on('connection', (socket: net.Socket) => {
    sockets.add(socket)
    socket.once('close', () => sockets.delete(socket))
  })
  return () =>
    new Promise((resolve, reject) => {
      for (const socket of sockets) socket.destroy()
      if (server?.listening) server.close((error) => (error ? reject(error) : resolve()))
      else resolve()
    })
}
