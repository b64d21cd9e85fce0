import fs from 'node:fs'
import path from 'node:path'
import compression from '@polka/compression'
import connect from 'connect'
import { resolveConfig } from '../config/resolve.ts'
import type { InlineConfig, ResolvedConfig } from '../config/types.ts'
import { codedError } from '../log/errors.ts'
import { runCloseHooks, runConfigureHooks } from '../server/configure.ts'
import { admitPublished } from '../server/gate.ts'
import { openBrowser } from '../server/http/browser.ts'
import type { Connect } from '../server/http/connect.ts'
import { answerClientErrors, closerOf, createHttpServer, listenOnFreePort } from '../server/http/listen.ts'
import { readHttpsOptions, resolveHostname } from '../server/http/listen.ts'
import { sendFile } from '../server/http/send-file.ts'
import { closeOnTermination } from '../server/http/signals.ts'
import { printServerUrls, resolveServerUrls, urlToOpen } from '../server/http/urls.ts'
import { baseMiddleware } from '../server/middlewares/base.ts'
import { useEntryChecks } from '../server/middlewares/entry-checks.ts'
import { decodedPath, htmlFallbackMiddleware, notFoundMiddleware } from '../server/middlewares/fallback.ts'
import { bindCLIShortcuts, unbindCLIShortcuts } from '../server/shortcuts.ts'
import type { PreviewServer } from './types.ts'

/** Serves a finished build. */
export async function preview(inlineConfig: InlineConfig = {}): Promise<PreviewServer> {
  const config = await resolveConfig(inlineConfig, 'serve', 'production', 'production', true)
  const { logger, preview: options } = config
  const { outDir } = config.environments.client.build
  const folder = path.resolve(config.root, outDir)
  // A plugin may serve the build from somewhere else, and a script may build after it has started the server.
  const isCommand = process.argv[2] === 'preview' && !config.plugins.some((plugin) => plugin.configurePreviewServer)
  if (isCommand && !fs.existsSync(folder)) {
    throw codedError('MISSING_OUTPUT', `The directory "${outDir}" does not exist. Did you build your project?`)
  }

  const middlewares = connect() as Connect.Server
  const https = readHttpsOptions(options.https)
  const httpServer = await createHttpServer(middlewares, https)
  answerClientErrors(httpServer, logger)
  const closeHttp = closerOf(httpServer)
  let closing: Promise<void> | undefined

  const server: PreviewServer = {
    config,
    middlewares,
    httpServer,
    resolvedUrls: null,
    close() {
      ignoreTermination()
      unbindCLIShortcuts(server)
      server.resolvedUrls = null
      return (closing ??= closeHttp().then(() => runCloseHooks(config, 'closePreviewServer')))
    },
    printUrls() {
      if (!server.resolvedUrls) throw new Error('Cannot print server URLs before server is listening.')
      printServerUrls(server.resolvedUrls, options.host, logger)
    },
    bindCLIShortcuts: (shortcuts) => bindCLIShortcuts(server, shortcuts),
  }
  const ignoreTermination = closeOnTermination(() => server.close())

  try {
    await useMiddlewares(server, folder)
    const hostname = await resolveHostname(options.host)
    await listenOnFreePort(httpServer, { ...options, host: hostname.host }, logger)
    server.resolvedUrls = resolveServerUrls(httpServer, hostname, https, config.rawBase)
  } catch (error) {
    await server.close()
    throw error
  }
  if (options.open) openBrowser(urlToOpen(server.resolvedUrls, options.open), logger)
  return server
}

async function useMiddlewares(server: PreviewServer, folder: string): Promise<void> {
  const { config, middlewares, httpServer } = server
  const servesPages = config.appType !== 'custom'
  useEntryChecks(middlewares, config, 'preview')
  const runLateHooks = await runConfigureHooks(config, 'configurePreviewServer', server)
  if (config.preview.proxy) {
    const { proxyMiddleware } = await import('../server/middlewares/proxy.ts')
    middlewares.use(proxyMiddleware(httpServer, config, 'preview'))
  }
  middlewares.use(compression() as Connect.NextHandleFunction)
  if (config.base !== '/') middlewares.use(baseMiddleware(config.rawBase, false))
  middlewares.use(outputMiddleware('viteAssetMiddleware', config, folder))
  if (servesPages) middlewares.use(htmlFallbackMiddleware(folder, config.appType === 'spa'))
  runLateHooks()
  if (servesPages)
    middlewares.use(outputMiddleware('viteIndexHtmlMiddleware', config, folder)).use(notFoundMiddleware())
}

function outputMiddleware(name: string, config: ResolvedConfig, folder: string): Connect.NextHandleFunction {
  const serve: Connect.NextHandleFunction = (req, res, next) => {
    const pathname = decodedPath(req.url!)
    const permit = pathname && admitPublished(folder, pathname)
    if (permit) sendFile(req, res, permit, config.preview.headers)
    else next()
  }
  return Object.defineProperty(serve, 'name', { value: name })
}
