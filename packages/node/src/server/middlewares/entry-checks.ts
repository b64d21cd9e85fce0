// What every request passes first, on the dev server and the preview server.
import net from 'node:net'
import type cors from 'cors'
import type { ResolvedConfig } from '../../config/types.ts'
import { cleanUrl, requireDependency, tryDecodeURI } from '../../paths/index.ts'
import type { Connect } from '../http/connect.ts'
import { sendStatus } from '../http/send.ts'

type Section = 'server' | 'preview'

export function useEntryChecks(app: Connect.Server, config: ResolvedConfig, section: Section): void {
  const options = config[section]
  app.use(function viteRejectInvalidRequestMiddleware(req, res, next) {
    // A fragment never belongs to a request, and parsers disagree on what follows it.
    const path = tryDecodeURI(cleanUrl(req.url!))
    if (req.url!.includes('#') || (path ?? req.url!).includes('\0')) sendStatus(res, 400, 'The URL is malformed.')
    else next()
  })
  if (options.cors !== false) {
    const corsOptions = options.cors === true ? {} : (options.cors as cors.CorsOptions)
    app.use(requireDependency<typeof cors>('cors')(corsOptions))
  }
  // Over TLS, the certificate already stops a foreign name that was pointed at this machine.
  if (options.allowedHosts === true || options.https) return
  app.use(function hostValidationMiddleware(req, res, next) {
    if (isHostAllowed(config, section, req.headers.host)) return next()
    const host = JSON.stringify(req.headers.host!.replace(/:\d+$/, ''))
    const advice = `To allow this host, add ${host} to \`${section}.allowedHosts\` in vite.config.js.`
    sendStatus(res, 403, `Blocked request. This host (${host}) is not allowed.\n${advice}`)
  })
}

/** Guards against DNS rebinding: a name passes only if nobody else can point it at this machine. */
export function isHostAllowed(config: ResolvedConfig, section: Section, header: string | undefined): boolean {
  const { allowedHosts } = config[section]
  // Browsers always send the header.
  if (allowedHosts === true || header === undefined || /^(?:file|[\w-]+-extension):/i.test(header)) return true
  const [, inBrackets, plain] = /^(?:\[([^\]]+)\]|([^:]+))(?::\d*)?$/.exec(header.trim().toLowerCase()) ?? []
  if (!plain) return net.isIPv6(inBrackets ?? '')
  if (net.isIPv4(plain)) return true
  return ['.localhost', ...allowedHosts, ...configuredHosts(config)].some((entry) => {
    const allowed = entry.toLowerCase()
    return allowed[0] === '.' ? `.${plain}`.endsWith(allowed) : plain === allowed
  })
}

function configuredHosts({ server, preview }: ResolvedConfig): string[] {
  const origin = server.origin && URL.canParse(server.origin) && new URL(server.origin).hostname
  return [server.host, preview.host, server.ws && server.ws.host, origin].filter((host) => typeof host === 'string')
}
