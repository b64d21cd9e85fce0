import { X509Certificate } from 'node:crypto'
import type { ServerOptions as HttpsServerOptions } from 'node:https'
import net from 'node:net'
import os from 'node:os'
import { colors } from '../../log/colors.ts'
import type { Logger } from '../../log/logger.ts'
import { type Hostname, WILDCARD_HOSTS } from './listen.ts'
import type { CommonServerOptions, HttpServer, ResolvedServerUrls } from './options.ts'

const LOOPBACK_HOSTS = new Set(['localhost', '127.0.0.1', '::1', '0000:0000:0000:0000:0000:0000:0000:0001'])

export function resolveServerUrls(
  server: HttpServer,
  { host, name }: Hostname,
  https: HttpsServerOptions | undefined,
  base: string,
): ResolvedServerUrls {
  const urls: Required<ResolvedServerUrls> = { local: [], network: [], networkInterfaceNames: [] }
  const address = server.address()
  if (!address || typeof address === 'string') return urls
  const add = (kind: 'local' | 'network', shown: string, device?: string) => {
    const authority = `${net.isIPv6(shown) ? `[${shown}]` : shown}:${address.port}`
    const url = `${https ? 'https' : 'http'}://${authority}${base.startsWith('/') ? base : '/'}`
    if (urls.local.includes(url) || urls.network.includes(url)) return
    urls[kind].push(url)
    if (kind === 'network') urls.networkInterfaceNames.push(device)
  }

  if (host !== undefined && !WILDCARD_HOSTS.has(host)) {
    add(LOOPBACK_HOSTS.has(host) ? 'local' : 'network', name)
  } else {
    for (const [device, entries = []] of Object.entries(os.networkInterfaces())) {
      for (const entry of entries) {
        if (entry.address === '127.0.0.1') add('local', name)
        else if (entry.family === 'IPv4') add('network', entry.address, device)
      }
    }
  }
  for (const certified of certifiedNames(https)) add('local', certified)
  return urls
}

function certifiedNames(https: HttpsServerOptions | undefined): string[] {
  return [https?.cert ?? []].flat().flatMap((certificate) => {
    try {
      const names = new X509Certificate(certificate).subjectAltName?.match(/(?<=DNS:)[\w*.-]+/g) ?? []
      return names.filter((name) => !net.isIP(name)).map((name) => name.replace('*', 'vite'))
    } catch {
      // TLS reports a bad certificate; here it only means that there are no more URLs to show.
      return []
    }
  })
}

export function printServerUrls(urls: ResolvedServerUrls, host: CommonServerOptions['host'], logger: Logger): void {
  const arrow = `  ${colors.green('➜')}  `
  const paint = (url: string) => colors.cyan(url.replace(/(?<=:)\d+(?=\/)/, (port) => colors.bold(port)))
  for (const url of urls.local) logger.info(`${arrow}${colors.bold('Local')}:   ${paint(url)}`)
  for (const url of urls.network) logger.info(`${arrow}${colors.bold('Network')}: ${paint(url)}`)
  if (urls.network.length === 0 && host === undefined) {
    logger.info(
      colors.dim(`${arrow}${colors.bold('Network')}: use `) + colors.bold('--host') + colors.dim(' to expose'),
    )
  }
}

/** The page that `open` asks for. */
export function urlToOpen(urls: ResolvedServerUrls | null, open: boolean | string | undefined): string | undefined {
  const url = urls?.local[0] ?? urls?.network[0]
  return url && typeof open === 'string' ? new URL(open, url).href : url
}
