// The members of `ViteDevServer` that only pass a call on.
import { ssrTransform } from '../code/ssr-transform.ts'
import { warnFutureDeprecation } from '../config/future.ts'
import type { FutureOption } from '../config/types.ts'
import { createDevHtmlTransform } from '../html/dev.ts'
import { ssrLoadModule } from '../ssr/load-module.ts'
import { ssrFixStacktrace, ssrRewriteStacktrace } from '../ssr/stack-traces.ts'
import { PluginContainer } from './container/mixed.ts'
import { ModuleGraph } from './graph/mixed.ts'
import { openBrowser } from './http/browser.ts'
import { printServerUrls, urlToOpen } from './http/urls.ts'
import { bindCLIShortcuts } from './shortcuts.ts'
import type { TransformOptions, ViteDevServer } from './types.ts'

type Parts = Pick<
  ViteDevServer,
  'config' | 'middlewares' | 'httpServer' | 'watcher' | 'ws' | 'environments' | 'listen' | 'close' | 'restart'
>

/** `self` gives the server that plugins hold. */
export function createSurface(parts: Parts, self: () => ViteDevServer): ViteDevServer {
  const { config, environments } = parts
  const transformHtml = createDevHtmlTransform(config)
  const mixedGraph = new ModuleGraph({
    client: () => environments.client.moduleGraph,
    ssr: () => environments.ssr.moduleGraph,
  })
  const sideOf = (options: TransformOptions | undefined) => environments[options?.ssr ? 'ssr' : 'client']

  const surface: Omit<ViteDevServer, 'hot' | 'moduleGraph' | 'pluginContainer'> = {
    ...parts,
    resolvedUrls: null,
    _mixedGraph: mixedGraph,
    transformRequest(url, options) {
      warnFutureDeprecation(config, 'removeServerTransformRequest')
      return sideOf(options).transformRequest(url)
    },
    warmupRequest(url, options) {
      warnFutureDeprecation(config, 'removeServerWarmupRequest')
      return sideOf(options).warmupRequest(url)
    },
    async reloadModule(module) {
      warnFutureDeprecation(config, 'removeServerReloadModule')
      const node = module._clientModule ?? module._ssrModule
      if (node) await environments[node.environment].reloadModule(node)
    },
    transformIndexHtml: (url, html, originalUrl) => transformHtml(self(), url, html, originalUrl),
    ssrTransform: (code, inMap, url, originalCode) => ssrTransform(code, inMap, url, originalCode),
    ssrLoadModule(url, options) {
      warnFutureDeprecation(config, 'removeSsrLoadModule')
      return ssrLoadModule(url, self(), options?.fixStacktrace)
    },
    ssrRewriteStacktrace: (stack) => ssrRewriteStacktrace(stack, environments.ssr.moduleGraph),
    ssrFixStacktrace: (error) => ssrFixStacktrace(error, environments.ssr.moduleGraph),
    waitForRequestsIdle: (ignoredId) => environments.client.waitForRequestsIdle(ignoredId),
    openBrowser: () => openBrowser(urlToOpen(self().resolvedUrls, config.server.open), config.logger),
    bindCLIShortcuts: (options) => bindCLIShortcuts(self(), options),
    printUrls() {
      const urls = self().resolvedUrls
      if (urls) return printServerUrls(urls, config.server.host, config.logger)
      const when = config.server.middlewareMode ? 'in middleware mode' : 'before server.listen is called'
      throw new Error(`Cannot print server URLs ${when}.`)
    },
  }

  function deprecated(option: FutureOption, make: () => unknown): PropertyDescriptor {
    let value: unknown
    function get(): unknown {
      warnFutureDeprecation(config, option)
      return (value ??= make())
    }
    return { get, set: (given) => (value = given), enumerable: true, configurable: true }
  }

  return Object.defineProperties(surface as ViteDevServer, {
    hot: deprecated('removeServerHot', () => parts.ws),
    moduleGraph: deprecated('removeServerModuleGraph', () => mixedGraph),
    pluginContainer: deprecated('removeServerPluginContainer', () => new PluginContainer(environments)),
  })
}
