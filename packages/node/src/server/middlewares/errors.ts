import { escapeHtml } from '../../html/edits.ts'
import { CLIENT_PUBLIC_PATH, joinUrlSegments } from '../../paths/index.ts'
import { toError } from '../../plugin/context.ts'
import type { DevEnvironment } from '../environment.ts'
import { describeError, reportError } from '../errors.ts'
import type { Connect } from '../http/connect.ts'

/** In middleware mode the error is only reported, and the host's own handlers answer the request. */
export function errorMiddleware(environment: DevEnvironment, passesOn: boolean): Connect.ErrorHandleFunction {
  const client = joinUrlSegments(environment.config.base, CLIENT_PUBLIC_PATH)
  // Connect tells an error handler by its four parameters.
  return function viteErrorMiddleware(thrown, _req, res, next) {
    const error = toError(thrown)
    reportError(environment, error)
    if (passesOn) return next()
    if (res.headersSent) return void res.destroy()
    const described = describeError(error)
    res.writeHead(500, { 'Content-Type': 'text/html;charset=utf-8' })
    res.end(`<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><title>Error</title></head>
<body>
<main><h1>Internal Server Error</h1><h2>${escapeHtml(described.message)}</h2><pre>${escapeHtml(described.stack)}</pre></main>
<script type="module">
const error = ${JSON.stringify(described).replaceAll('<', '\\u003c')}
const { ErrorOverlay } = await import(${JSON.stringify(client)})
document.querySelector('main').replaceWith(new ErrorOverlay(error))
</script>
</body>
</html>`)
  }
}
