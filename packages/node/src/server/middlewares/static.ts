// Files that are sent as they are: from `public`, from the root, and from anywhere by `/@fs/`.
import type { ServerResponse } from 'node:http'
import path from 'node:path'
import { checkPublicFile } from '../../assets/public.ts'
import type { ResolvedConfig } from '../../config/types.ts'
import { escapeHtml } from '../../html/edits.ts'
import { FS_PREFIX, fsPathFromId, hasQuery, isImportRequest, isInside, VALID_ID_PREFIX } from '../../paths/index.ts'
import { applyAlias, findAlias } from '../../resolve/alias.ts'
import { admit, admitPublished } from '../gate.ts'
import type { Connect } from '../http/connect.ts'
import { sendFile } from '../http/send-file.ts'
import { decodedPath } from './fallback.ts'

const isInternal = (url: string) => [FS_PREFIX, VALID_ID_PREFIX, '/@vite/'].some((prefix) => url.startsWith(prefix))

export function servePublicMiddleware(config: ResolvedConfig): Connect.NextHandleFunction {
  return function viteServePublicMiddleware(req, res, next) {
    const url = req.url!
    if (isImportRequest(url) || hasQuery(url, 'url') || isInternal(url)) return next()
    const pathname = decodedPath(url)
    // The listing spares a look at the disk, but takes `?` and `#` for the end of the name.
    const isListed = pathname && (/[?#]/.test(pathname) || checkPublicFile(pathname, config))
    const permit = isListed && admitPublished(config.publicDir, pathname)
    if (permit) sendFile(req, res, permit, config.server.headers)
    else next()
  }
}

export function serveRawFsMiddleware(config: ResolvedConfig): Connect.NextHandleFunction {
  return function viteServeRawFsMiddleware(req, res, next) {
    const pathname = req.url!.startsWith(FS_PREFIX) && decodedPath(req.url!)
    if (!pathname || !serve(config, req, res, fsPathFromId(pathname))) next()
  }
}

export function serveStaticMiddleware(config: ResolvedConfig): Connect.NextHandleFunction {
  return function viteServeStaticMiddleware(req, res, next) {
    const pathname = decodedPath(req.url!)
    // Pages are left for the middleware that transforms them.
    if (!pathname || pathname.endsWith('.html') || isInternal(pathname) || req.url!.startsWith('//')) return next()
    const alias = findAlias(config.resolve.alias, pathname)
    const target = alias ? applyAlias(alias, pathname) : pathname
    const file =
      alias && isInside(config.root, target) ? target : path.join(config.root, path.posix.normalize(`/${target}`))
    if (!serve(config, req, res, file)) next()
  }
}

/** Whether there was such a file, and so an answer. */
function serve(config: ResolvedConfig, req: Connect.IncomingMessage, res: ServerResponse, file: string): boolean {
  const verdict = /[/\\]$/.test(file) ? 'absent' : admit(config, file)
  if (verdict === 'denied') refuse(config, res, file)
  else if (verdict !== 'absent') sendFile(req, res, verdict, config.server.headers)
  return verdict !== 'absent'
}

export function refuse(config: ResolvedConfig, res: ServerResponse, id: string): void {
  const reason = `The request id "${id}" is outside of Vite serving allow list.`
  const folders = config.server.fs.allow.map((entry) => `- ${entry}`)
  const advice = 'To serve it, add its folder to `server.fs.allow`, or take it out of `server.fs.deny`.'
  config.logger.error(reason)
  config.logger.warnOnce([...folders, '', advice, ''].join('\n'))
  res.writeHead(403, { 'Content-Type': 'text/html;charset=utf-8' })
  res.end(`<body><h1>403 Restricted</h1><p>${escapeHtml(reason)}</p><p>${advice}</p></body>`)
}
