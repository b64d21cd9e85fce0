import path from 'node:path'
import { cleanUrl, isFile } from '../../paths/index.ts'
import type { Connect } from '../http/connect.ts'
import { sendStatus } from '../http/send.ts'

/** The path of a request with its escapes decoded, or nothing if one is malformed. An escaped slash parts no folders. */
export function decodedPath(url: string): string | undefined {
  try {
    return decodeURIComponent(cleanUrl(url).replace(/%(?=2f)/gi, '%25'))
  } catch {
    return undefined
  }
}

/** Points a request for a page at its file: `/a` at `a.html`, `/a/` at `a/index.html`, the rest at the app. */
export function htmlFallbackMiddleware(root: string, singlePage: boolean): Connect.NextHandleFunction {
  return function viteHtmlFallbackMiddleware(req, _res, next) {
    const { accept } = req.headers
    const wantsPage = !accept || accept.includes('text/html') || accept.includes('*/*')
    const pathname = decodedPath(req.url!)
    const reads = req.method === 'GET' || req.method === 'HEAD'
    if (!reads || !wantsPage || pathname === undefined || pathname === '/favicon.ico') return next()

    const ending = pathname.endsWith('.html') ? '' : pathname.endsWith('/') ? 'index.html' : '.html'
    if (isFile(path.join(root, path.posix.normalize(pathname) + ending))) req.url = cleanUrl(req.url!) + ending
    else if (singlePage) req.url = '/index.html'
    next()
  }
}

export function notFoundMiddleware(): Connect.NextHandleFunction {
  return function vite404Middleware(req, res) {
    sendStatus(res, decodedPath(req.originalUrl ?? req.url!) === undefined ? 400 : 404)
  }
}
