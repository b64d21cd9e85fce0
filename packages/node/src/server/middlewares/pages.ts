import path from 'node:path'
import { readText } from '../../code/read.ts'
import { declareUtf8 } from '../../html/charset.ts'
import { cleanUrl, FS_PREFIX, fsPathFromId } from '../../paths/index.ts'
import { admit } from '../gate.ts'
import type { Connect } from '../http/connect.ts'
import { send } from '../http/send.ts'
import type { ViteDevServer } from '../types.ts'
import { decodedPath } from './fallback.ts'
import { refuse } from './static.ts'

export function indexHtmlMiddleware(server: ViteDevServer): Connect.NextHandleFunction {
  const { config } = server
  return async function viteIndexHtmlMiddleware(req, res, next) {
    const pathname = decodedPath(req.url!)
    if (res.writableEnded || !pathname?.endsWith('.html') || req.headers['sec-fetch-dest'] === 'script') return next()
    const file = pathname.startsWith(FS_PREFIX) ? fsPathFromId(pathname) : path.join(config.root, pathname)
    const verdict = admit(config, file)
    if (verdict === 'absent') return next()
    if (verdict === 'denied') return refuse(config, res, file)
    try {
      const source = declareUtf8(readText(verdict.file), verdict.file)
      const html = await server.transformIndexHtml(cleanUrl(req.url!), source, req.originalUrl)
      send(req, res, html, 'html', { headers: config.server.headers })
    } catch (error) {
      next(error)
    }
  }
}
