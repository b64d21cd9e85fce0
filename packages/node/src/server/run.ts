// Everything that one resolved config gives rise to.
import connect from 'connect'
import { initPublicFiles } from '../assets/public.ts'
import { getEnvFilesForMode } from '../config/env.ts'
import type { ResolvedConfig } from '../config/types.ts'
import { codedError } from '../log/errors.ts'
import { isInside, normalizePath } from '../paths/index.ts'
import { toError } from '../plugin/context.ts'
import { compileEntries } from './ahead/entries.ts'
import { runCloseHooks } from './configure.ts'
import type { DevEnvironment } from './environment.ts'
import { reportError } from './errors.ts'
import { forwardConsole } from './forward-console.ts'
import { handleFileChange } from './hmr/file-change.ts'
import { sendMissed } from './hmr/missed.ts'
import { createWebSocketServer } from './hmr/socket.ts'
import type { Connect } from './http/connect.ts'
import { answerClientErrors, closerOf, createHttpServer, listenOnFreePort } from './http/listen.ts'
import { readHttpsOptions, resolveHostname } from './http/listen.ts'
import type { HttpServer } from './http/options.ts'
import { resolveServerUrls } from './http/urls.ts'
import { useMiddlewares } from './middlewares/index.ts'
import { PackDelivery } from './packs/delivery.ts'
import { closeStore } from './store.ts'
import { createSurface } from './surface.ts'
import type { ViteDevServer } from './types.ts'
import { createServerWatcher } from './watch/index.ts'

export interface Run {
  configuredPort: number
  /** The port that it last listened on. */
  port: number | undefined
  /** Moves this run's members into the object that the user holds. */
  takeOver(server: ViteDevServer): void
  /** Starts plugins and environments. Listening does so by itself. */
  start(): Promise<void>
  close(reason: 'restart' | 'close'): Promise<void>
}

export async function createRun(
  config: ResolvedConfig,
  controls: Pick<ViteDevServer, 'close' | 'restart'>,
  previous?: ViteDevServer,
): Promise<Run> {
  const options = config.server
  const listing = initPublicFiles(config)
  const https = readHttpsOptions(options.https)
  const middlewares = connect() as Connect.Server
  const httpServer = options.middlewareMode ? null : await createHttpServer(middlewares, https)
  if (httpServer) answerClientErrors(httpServer, config.logger)
  const closeHttp = closerOf(httpServer)
  const ws = createWebSocketServer(httpServer, config, https)
  const outside = [
    ...config.configFileDependencies,
    ...getEnvFilesForMode(config.mode, config.envDir),
    config.publicDir,
  ]
  const watcher = createServerWatcher(config, [config.root, ...outside.filter(Boolean)])
  const environments: Record<string, DevEnvironment> = {}
  let starting: Promise<void> | undefined
  let closing: Promise<void> | undefined

  // Plugins keep the server that they were given, and it has to lead to the current run's members.
  const parts = { config, middlewares, httpServer, watcher, ws, environments, listen, ...controls }
  let target = createSurface(parts, () => server)
  const server: ViteDevServer = new Proxy({} as ViteDevServer, {
    get: (_, key) => Reflect.get(target, key),
    set: (_, key, value) => Reflect.set(target, key, value),
    has: (_, key) => key in target,
    ownKeys: () => Reflect.ownKeys(target),
    defineProperty: (_, key, descriptor) => Reflect.defineProperty(target, key, { ...descriptor, configurable: true }),
    getOwnPropertyDescriptor: (_, key) => Reflect.getOwnPropertyDescriptor(target, key),
  })

  const run: Run = {
    configuredPort: options.port,
    port: undefined,
    takeOver(held) {
      target = Object.defineProperties(held, Object.getOwnPropertyDescriptors(target))
    },
    start: () => (starting ??= start()),
    close: (reason) => (closing ??= close().then(() => runCloseHooks(config, 'closeServer', { reason }))),
  }

  async function start(): Promise<void> {
    await environments.client.pluginContainer.buildStart()
    // The dependency scan, which starts next, builds on this.
    if (httpServer) packs.prepare(compileEntries(environments.client))
    await Promise.all(Object.values(environments).map((environment) => environment.listen(server)))
    ws.listen()
  }

  async function close(): Promise<void> {
    const closed = Object.values(environments).map((environment) => environment.close())
    await Promise.allSettled([watcher.close(), ws.close(), closeHttp(), ...closed])
    closeStore(config)
    if (target.config === config) target.resolvedUrls = null
  }

  async function listen(port = options.port, isRestart = false): Promise<ViteDevServer> {
    if (!httpServer) throw codedError('MIDDLEWARE_MODE', 'Cannot call server.listen in middleware mode.')
    const hostname = await resolveHostname(options.host)
    // Plugins read the URLs in their own listeners of this event.
    httpServer.prependOnceListener('listening', () => {
      target.resolvedUrls = resolveServerUrls(httpServer, hostname, https, config.rawBase)
    })
    await run.start()
    await listenOnFreePort(httpServer, { port, host: hostname.host, strictPort: options.strictPort }, config.logger)
    if (options.open && !isRestart) server.openBrowser()
    return target
  }

  let packs: PackDelivery
  try {
    for (const [name, { dev }] of Object.entries(config.environments)) {
      environments[name] = await dev.createEnvironment(name, config, { ws })
    }
    await Promise.all(
      Object.entries(environments).map(([name, each]) =>
        each.init({ watcher, previousInstance: previous?.environments[name] }),
      ),
    )
    ws.on('connection', () => sendMissed(environments.client))
    packs = new PackDelivery(environments.client)
    followChanges(server, await listing)
    if (options.forwardConsole.enabled) forwardConsole(environments.client, packs)
    if (httpServer) startBeforeListening(httpServer, run, config)
    await useMiddlewares(server, packs)
  } catch (error) {
    await close()
    throw error
  }
  return run
}

/** Some hosts call `listen` on the HTTP server itself. */
function startBeforeListening(httpServer: HttpServer, run: Run, config: ResolvedConfig): void {
  const listen = httpServer.listen.bind(httpServer) as (...args: unknown[]) => HttpServer
  const fail = (error: unknown) => httpServer.emit('error', error)
  httpServer.listen = ((...args: unknown[]) => {
    run
      .start()
      .then(() => listen(...args))
      .catch(fail)
    return httpServer
  }) as never
  httpServer.on('listening', () => {
    const address = httpServer.address()
    // Plugins, and the client's fallback address, read the real port from the config.
    if (address && typeof address === 'object') config.server.port = run.port = address.port
  })
}

function followChanges(server: ViteDevServer, publicFiles: Set<string> | undefined): void {
  const { watcher, config, environments } = server
  watcher.on('error', (error) =>
    config.logger.error(`The file watcher failed: ${error.message}`, { error, timestamp: true }),
  )
  for (const [event, type] of [
    ['change', 'update'],
    ['add', 'create'],
    ['unlink', 'delete'],
  ] as const) {
    watcher.on(event, (reported: string) => {
      const file = normalizePath(reported)
      if (config.publicDir && isInside(config.publicDir, file)) {
        publicFiles?.[type === 'delete' ? 'delete' : 'add'](file.slice(config.publicDir.length))
        // The public file now hides a module of the same URL, whose ETag must not be honoured.
        environments.client.moduleGraph.etagToModuleMap.clear()
      }
      handleFileChange(server, type, file).catch((error: unknown) => reportError(environments.client, toError(error)))
    })
  }
}
