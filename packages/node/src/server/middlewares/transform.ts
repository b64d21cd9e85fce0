import type { ServerResponse } from 'node:http'
import path from 'node:path'
import { colors } from '../../log/colors.ts'
import type { CodedError } from '../../log/errors.ts'
import { cleanUrl, CLIENT_ENTRY, hasQuery, injectQuery, isCSSRequest } from '../../paths/index.ts'
import { isImportRequest, isInside, isJSRequest, tryDecodeURI } from '../../paths/index.ts'
import type { DevEnvironment } from '../environment.ts'
import { NOT_LOADED_CODE, OUTDATED_CODES } from '../errors.ts'
import { DENIED_CODE } from '../gate.ts'
import type { Connect } from '../http/connect.ts'
import { IMMUTABLE, send, sendStatus } from '../http/send.ts'
import type { PackDelivery } from '../packs/delivery.ts'
import { identityMap } from '../transform/identity-map.ts'
import { graphUrl } from '../transform/urls.ts'
import type { TransformResult } from '../types.ts'
import { refuse } from './static.ts'

type Request = Connect.IncomingMessage

const PAGE_DESTINATIONS = new Set(['document', 'iframe', 'frame', 'fencedframe'])
const opensPage = (req: Request) => PAGE_DESTINATIONS.has(req.headers['sec-fetch-dest'] as string)
/** Beyond this, a map that only repeats the code costs more than it gives. */
const LARGEST_UNMAPPED = 200_000
const EMPTY_MAP = JSON.stringify({ version: 3, sources: [], names: [], mappings: '' })

/** Answers a browser that has the current version of a module, before any other work. */
export function cachedTransformMiddleware(
  { moduleGraph }: DevEnvironment,
  packs: PackDelivery,
): Connect.NextHandleFunction {
  return function viteCachedTransformMiddleware(req, res, next) {
    const etag = req.headers['if-none-match']
    const node = etag && !opensPage(req) ? moduleGraph.getModuleByEtag(etag) : undefined
    // One URL gives a style sheet or a script, by what the browser accepts.
    const isCurrent = node && node.url === req.url && node.transformResult?.etag === etag && !isCSSRequest(node.url)
    if (isCurrent && !packs.mayPack(req, node)) sendStatus(res, 304)
    else next()
  }
}

export function transformMiddleware(environment: DevEnvironment, packs: PackDelivery): Connect.NextHandleFunction {
  const config = environment.getTopLevelConfig()
  const { headers } = config.server
  const publicPrefix = isInside(config.root, config.publicDir) && `${config.publicDir.slice(config.root.length)}/`

  async function serveModule(req: Request, res: ServerResponse): Promise<boolean> {
    const { request, isUpdate } = packs.readRequest(req.url!)
    let url = graphUrl(request)
    if (isCSSRequest(url) && !hasQuery(url, 'direct') && req.headers.accept?.includes('text/css'))
      url = injectQuery(url, 'direct')
    const result = await environment.transformRequest(url)
    if (!result) return false
    const node = environment.moduleGraph._nodeAt(url) ?? (await environment.moduleGraph.getModuleByUrl(url))
    const packed = node && packs.mayPack(req, node) && (await packs.answer(node, request, isUpdate))
    if (packed || isUpdate) {
      send(req, res, packed || 'export default null', 'js', { headers })
      return true
    }

    const type = isCSSRequest(url) && hasQuery(url, 'direct') ? 'css' : 'js'
    const isBundled = environment.depsOptimizer?.isOptimizedDepUrl(url)
    const cacheControl = isBundled && hasQuery(url, 'v') ? IMMUTABLE : 'no-cache'
    const { etag } = result
    const mapsToSelf = type === 'js' && node?.file !== CLIENT_ENTRY
    const map =
      req.headers['if-none-match'] === etag ? null : (result.map ?? (mapsToSelf ? mapToSelf(result, url) : null))
    send(req, res, result.code, type, { etag, cacheControl, headers, map })
    if (node) environment.moduleGraph._indexEtag(node)
    return true
  }

  async function serveMap(req: Request, res: ServerResponse): Promise<boolean> {
    const url = graphUrl(req.url!)
    if (environment.depsOptimizer?.isOptimizedDepUrl(url)) {
      // A page may outlive the bundle that it loaded, and the browser's tools complain of a missing map.
      const json = (await environment.depsOptimizer.readBundledMap(url)) ?? (url.includes('/../') ? '' : EMPTY_MAP)
      if (json) send(req, res, json, 'json', { headers })
      return Boolean(json)
    }
    const map = (await environment.moduleGraph.getModuleByUrl(url.replace(/\.map(?=$|\?)/, '')))?.transformResult?.map
    if (map) send(req, res, JSON.stringify(map), 'json', { headers })
    return Boolean(map)
  }

  return async function viteTransformMiddleware(req, res, next) {
    const url = req.url!
    if ((req.method !== 'GET' && req.method !== 'HEAD') || url === '/' || url === '/favicon.ico') return next()
    if (opensPage(req) || tryDecodeURI(url) === undefined) return next()
    try {
      if (url.startsWith(packs.prefix)) return packs.serveFile(req, res)
      if (publicPrefix && url.startsWith(publicPrefix))
        config.logger.warn(colors.yellow(publicAdvice(url, publicPrefix)))
      const isMap = cleanUrl(url).endsWith('.map') && !isImportRequest(url)
      if (isMap ? await serveMap(req, res) : asksForModule(req) && (await serveModule(req, res))) return
    } catch (error) {
      const { code = '', id } = (error ?? {}) as CodedError
      // With two slashes it is more likely a page's path than a file's.
      if (code === DENIED_CODE) return url.startsWith('//') ? next() : refuse(config, res, id!)
      if (OUTDATED_CODES.has(code)) return sendStatus(res, 504)
      // A later middleware may have an answer.
      if (code !== NOT_LOADED_CODE) return next(error)
    }
    next()
  }
}

function asksForModule({ url: encoded, headers }: Request): boolean {
  const url = decodeURI(encoded!)
  if (headers['sec-fetch-dest'] === 'script' || isImportRequest(url)) return true
  return isJSRequest(url) || isCSSRequest(url) || /[?&]html-proxy\b|[?&]worker_file\b/.test(url)
}

/** Shows the module in the browser's tools under one name, whatever its timestamp. */
function mapToSelf({ code }: TransformResult, url: string): TransformResult['map'] {
  if (code.length > LARGEST_UNMAPPED || /^\/\/# sourceMappingURL=/m.test(code)) return null
  return identityMap(code, path.posix.basename(url))
}

function publicAdvice(url: string, prefix: string): string {
  const [written, meant] = [graphUrl(url), graphUrl(url.slice(prefix.length - 1))]
  if (!isImportRequest(url))
    return `Files in the public directory are served at the root path.\nInstead of ${written}, use ${meant}.`
  if (hasQuery(url, 'url'))
    return `Assets in the public directory are served at the root path.\nInstead of ${written}, use ${meant}.`
  return `Assets in public directory cannot be imported from JavaScript.\nMove ${written} to the sources, or import ${meant}?url.`
}
