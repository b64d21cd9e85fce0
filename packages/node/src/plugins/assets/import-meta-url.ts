// `new URL('./file', import.meta.url)` keeps working after the module has moved into a chunk.
import path from 'node:path'
import { type FileUrl, findFileUrls } from '../../addon/html.ts'
import { textToExpression } from '../../assets/expression.ts'
import { checkPublicFile } from '../../assets/public.ts'
import { fileToUrl } from '../../assets/urls.ts'
import { type CodeEdit, editCode } from '../../code/edit.ts'
import type { ResolvedConfig } from '../../config/types.ts'
import { type CodedError, codedError, placeIn } from '../../log/errors.ts'
import {
  CLIENT_ENTRY,
  cleanUrl,
  decodeAddress,
  isDataUrl,
  isExternalUrl,
  isFile,
  resolvePath,
  splitPostfix,
} from '../../paths/index.ts'
import type { Plugin, PluginContext } from '../../plugin/types.ts'
import { createIdResolver } from '../../resolve/id-resolver.ts'
import { resolverOf } from '../../resolve/native.ts'
import { workerUrlExpression } from './worker.ts'

/** Gives the expression that takes the place of the path, or nothing to leave it. */
type Rewrite = (
  context: PluginContext,
  url: FileUrl,
  module: { id: string; code: string },
) => Promise<string | undefined>

function urlPlugin(name: string, sign: RegExp, rewrite: Rewrite): Plugin {
  return {
    name,
    applyToEnvironment: ({ config }) => config.consumer === 'client',
    transform: {
      // Plain text is found many times faster than a pattern, and few modules hold it.
      filter: { code: 'import.meta.url' },
      async handler(code, id) {
        if (id === CLIENT_ENTRY || !sign.test(code)) return
        const edits: CodeEdit[] = []
        for (const url of findFileUrls(code)) {
          const expression = await rewrite(this, url, { id, code })
          // The changed base keeps a later plugin, or the bundler of a library's user, from taking it up again.
          if (expression) edits.push([...url.path, expression], [...url.base, "'' + import.meta.url"])
        }
        const { command, build } = this.environment.config
        return editCode(code, edits, command === 'serve' || Boolean(build.sourcemap))
      },
    },
  }
}

export function workerImportMetaUrlPlugin(config: ResolvedConfig): Plugin {
  const locate = createLocator(config)
  return urlPlugin(
    'vite:worker-import-meta-url',
    /new\s+(?:Shared)?Worker\s*\(/,
    async (context, url, { id, code }) => {
      const [text, ...rest] = url.pieces
      if (!url.worker || isExternalUrl(text) || isDataUrl(text)) return
      const place = () => placeIn(id, code, url.path[0])
      if (rest.length > 0) {
        const message = "A worker's URL cannot be a template with expressions. Name each worker's file in full."
        throw codedError('WORKER_URL_NOT_STATIC', message, place())
      }
      // A script in the public folder is an asset like any other.
      if (checkPublicFile(text, config)) return textToExpression(await fileToUrl(context, text))
      const file = await locate(context, text, id)
      if (file) return workerUrlExpression(context, file, url.worker)
      try {
        // A plugin may supply a worker that has no file.
        return await workerUrlExpression(context, besideImporter(config, text, id), url.worker)
      } catch (error) {
        if ((error as CodedError).code !== 'UNRESOLVED_ENTRY') throw error
        const advice =
          resolverOf(context.environment).caseMismatch(text, id) ??
          'Check the path, or put /* @vite-ignore */ before it if the file is only there at run time.'
        throw codedError('UNRESOLVED_ENTRY', `Cannot find the worker "${text}". ${advice}`, place())
      }
    },
  )
}

export function assetImportMetaUrlPlugin(config: ResolvedConfig): Plugin {
  const locate = createLocator(config)
  return urlPlugin('vite:asset-import-meta-url', /new\s+URL\s*\(/, async (context, url, { id, code }) => {
    const [text] = url.pieces
    if (isExternalUrl(text) || isDataUrl(text)) return
    const source = code.slice(...url.path)
    if (url.pieces.length > 1) return lookUpInGlob(url.pieces, source)
    const file = checkPublicFile(text, config) ? text : await locate(context, text, id)
    if (file) {
      if (file !== text) context.addWatchFile(cleanUrl(file))
      return textToExpression(await fileToUrl(context, file))
    }
    if (context.environment.config.command === 'serve') return
    config.logger.warnOnce(
      `new URL(${source}, import.meta.url) doesn't exist at build time, it will remain unchanged to be resolved at ` +
        `runtime. If this is intended, put /* @vite-ignore */ before the path in ${id}.`,
    )
  })
}

function besideImporter({ root }: ResolvedConfig, name: string, importer: string): string {
  return resolvePath(name[0] === '/' ? root : path.dirname(cleanUrl(importer)), `./${name}`)
}

/** Finds a neighbour of the module first, as a browser would, and then tries aliases and packages. */
function createLocator(config: ResolvedConfig) {
  const resolve = createIdResolver(config, { mainFields: [], tryIndex: false, preferRelative: true })
  return async (context: PluginContext, url: string, importer: string): Promise<string | undefined> => {
    const { file: name, postfix } = splitPostfix(url)
    const neighbour = [name, decodeAddress(name).file]
      .map((each) => besideImporter(config, each, importer))
      .find(isFile)
    const file = neighbour ?? (name && (await resolve(context.environment, name, importer)))
    return file && (neighbour || isFile(file)) ? file + postfix : undefined
  }
}

/** Every file that the template may name is built. A name that is not among them is left to the browser. */
function lookUpInGlob(pieces: string[], template: string): string | undefined {
  if (pieces[0] === '') return
  const queryPiece = pieces.findIndex((piece) => piece.includes('?'))
  const names = queryPiece < 0 ? pieces : [...pieces.slice(0, queryPiece), pieces[queryPiece].replace(/\?.*/s, '')]
  const query = queryPiece === pieces.length - 1 ? `&${pieces[queryPiece].replace(/^.*?\?/s, '')}` : ''
  const prefix = /^\.{0,2}\//.test(pieces[0]) ? '' : './'
  const pattern =
    prefix +
    names
      .map((name) => name.replace(/[()[\]{}!*]/g, '\\$&'))
      .join('*')
      .replace(/\*{2,}/g, '*')
  const options = JSON.stringify({ eager: true, import: 'default', query: `?url${query}` })
  const key = `${prefix && "'./' + "}url${queryPiece < 0 ? '' : ".split('?')[0]"}`
  return `((url, files) => files[${key}] ?? url)(${template}, import.meta.glob(${JSON.stringify(pattern)}, ${options}))`
}
