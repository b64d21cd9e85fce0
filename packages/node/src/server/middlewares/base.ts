import { escapeHtml } from '../../html/edits.ts'
import { cleanUrl, joinUrlSegments, stripBase, withTrailingSlash } from '../../paths/index.ts'
import type { Connect } from '../http/connect.ts'
import { sendStatus } from '../http/send.ts'

/** Takes `base` off the URL, so that later middlewares see paths from the root. */
export function baseMiddleware(base: string, middlewareMode: boolean): Connect.NextHandleFunction {
  return function viteBaseMiddleware(req, res, next) {
    const url = req.url!
    const pathname = cleanUrl(url)
    if (pathname === base || pathname.startsWith(withTrailingSlash(base))) {
      req.url = stripBase(pathname, base) + url.slice(pathname.length)
      return next()
    }
    if (middlewareMode) return next()
    if (pathname === '/' || pathname === '/index.html') {
      return void res.writeHead(302, { Location: base + url.slice(pathname.length) }).end()
    }

    const meant = withTrailingSlash(url) === base ? base : joinUrlSegments(base, url)
    const hint = (link: string) =>
      `The server is configured with a public base URL of ${base} - did you mean to visit ${link} instead?`
    if (!req.headers.accept?.includes('text/html')) return sendStatus(res, 404, hint(meant))
    res.writeHead(404, { 'Content-Type': 'text/html' })
    res.end(hint(`<a href="${escapeHtml(meant)}">${escapeHtml(meant)}</a>`))
  }
}
