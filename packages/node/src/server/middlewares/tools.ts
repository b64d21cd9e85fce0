// Small services for the browser's client.
import path from 'node:path'
import { isFile, requireDependency } from '../../paths/index.ts'
import type { Connect } from '../http/connect.ts'
import { sendStatus } from '../http/send.ts'

/** Opens `?file=path:line:column` in the user's editor. */
export function launchEditorMiddleware(root: string): Connect.NextHandleFunction {
  return function launchEditorMiddleware(req, res) {
    const place = new URLSearchParams(req.url!.split('?')[1]).get('file')?.replace(/^file:\/\//, '')
    if (!place) return sendStatus(res, 400, 'The query parameter "file" is missing.')
    if (req.headers['sec-fetch-site'] === 'cross-site')
      return sendStatus(res, 403, 'Other sites may not open the editor.')
    // Even a look at a network share would send the user's credentials to it.
    const candidates = /^[\\/]{2}/.test(place) ? [] : [path.resolve(place), path.resolve(root, place)]
    const found = candidates.find((each) => isFile(each.replace(/(?::\d+){1,2}$/, '')))
    if (!found) return sendStatus(res, 404, `There is no file at ${place}.`)
    requireDependency<(place: string) => void>('launch-editor')(found)
    res.end()
  }
}

export function pingMiddleware(): Connect.NextHandleFunction {
  return function viteHMRPingMiddleware(req, res, next) {
    if (req.headers.accept === 'text/x-vite-ping') sendStatus(res, 204)
    else next()
  }
}
