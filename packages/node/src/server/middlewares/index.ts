import { runConfigureHooks } from '../configure.ts'
import type { PackDelivery } from '../packs/delivery.ts'
import type { ViteDevServer } from '../types.ts'
import { baseMiddleware } from './base.ts'
import { useEntryChecks } from './entry-checks.ts'
import { errorMiddleware } from './errors.ts'
import { htmlFallbackMiddleware, notFoundMiddleware } from './fallback.ts'
import { indexHtmlMiddleware } from './pages.ts'
import { servePublicMiddleware, serveRawFsMiddleware, serveStaticMiddleware } from './static.ts'
import { launchEditorMiddleware, pingMiddleware } from './tools.ts'
import { cachedTransformMiddleware, transformMiddleware } from './transform.ts'

/** The dev server's stack, in order. Frameworks find and remove entries by their functions' names. */
export async function useMiddlewares(server: ViteDevServer, packs: PackDelivery): Promise<void> {
  const { config, middlewares: app, httpServer } = server
  const { middlewareMode, proxy } = config.server
  const { client } = server.environments
  const servesPages = config.appType !== 'custom'

  useEntryChecks(app, config, 'server')
  const runLateHooks = await runConfigureHooks(config, 'configureServer', server)
  app.use(cachedTransformMiddleware(client, packs))
  if (proxy) {
    const { proxyMiddleware } = await import('./proxy.ts')
    app.use(proxyMiddleware(typeof middlewareMode === 'object' ? middlewareMode.server : httpServer, config, 'server'))
  }
  if (config.base !== '/') app.use(baseMiddleware(config.rawBase, Boolean(middlewareMode)))
  app.use('/__open-in-editor', launchEditorMiddleware(config.root))
  app.use(pingMiddleware())
  if (config.publicDir) app.use(servePublicMiddleware(config))
  app.use(transformMiddleware(client, packs))
  app.use(serveRawFsMiddleware(config))
  app.use(serveStaticMiddleware(config))
  if (servesPages) app.use(htmlFallbackMiddleware(config.root, config.appType === 'spa'))
  runLateHooks()
  if (servesPages) app.use(indexHtmlMiddleware(server)).use(notFoundMiddleware())
  app.use(errorMiddleware(client, Boolean(middlewareMode)))
}
