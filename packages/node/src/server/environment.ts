import type { FetchFunctionOptions, FetchResult } from '../../../module-runner/src/index.ts'
import type { InvalidatePayload } from '../../../../types/customEvent.js'
import { BaseEnvironment } from '../config/environment.ts'
import { mergeConfig } from '../config/merge.ts'
import type { EnvironmentOptions, ResolvedConfig, ResolvedEnvironmentOptions } from '../config/types.ts'
import { buildErrorMessage, type CodedError, codedError } from '../log/errors.ts'
import { isDepOptimizationEnabled } from '../optimizer/options.ts'
import type { DepsOptimizer } from '../optimizer/types.ts'
import { cleanUrl, shortPath } from '../paths/index.ts'
import { fetchModule, type FetchModuleOptions } from '../ssr/fetch-module.ts'
import type { Walk } from './ahead/walk.ts'
import { createEnvironmentPluginContainer, type EnvironmentPluginContainer } from './container/container.ts'
import { closedError, OUTDATED_CODES } from './errors.ts'
import { DENIED_CODE } from './gate.ts'
import { EnvironmentModuleGraph } from './graph/graph.ts'
import { type EnvironmentModuleNode, nextTimestamp } from './graph/node.ts'
import { type HotChannel, normalizeHotChannel, type NormalizedHotChannel } from './hmr/channel.ts'
import type { NormalizedHotChannelClient } from './hmr/channel.ts'
import type { WebSocketServer } from './hmr/socket.ts'
import { passUpdateOn, updateModules } from './hmr/update.ts'
import { RequestsInFlight } from './transform/in-flight.ts'
import { requestModule, type Shortcut, transformNode } from './transform/request.ts'
import { warmUpFiles } from './transform/warm-up.ts'
import type { TransformResult, ViteDevServer } from './types.ts'
import type { FSWatcher } from './watch/types.ts'

export interface DevEnvironmentContext {
  /** Whether updates are sent over the transport. */
  hot: boolean
  transport?: HotChannel | WebSocketServer
  /** Laid over the environment's options in the config. */
  options?: EnvironmentOptions
  remoteRunner?: { inlineSourceMap?: boolean }
  depsOptimizer?: DepsOptimizer
  /** @internal Whether the other end loads its modules in another way, and may not ask for them over the transport. */
  disableFetchModule?: boolean
}

/** A place where code runs in dev, with its own plugins, module graph and channel. */
export class DevEnvironment extends BaseEnvironment {
  mode = 'dev' as const
  moduleGraph: EnvironmentModuleGraph
  hot: NormalizedHotChannel
  depsOptimizer?: DepsOptimizer
  /** @internal Whether modules go only to a runtime that could read the files by itself. */
  _skipFsCheck: boolean
  /** @internal */
  _requests = new RequestsInFlight()
  /** @internal Compile-ahead in the engine, where modules may go out in packs. */
  _walk: Walk | undefined
  /** @internal */
  _closing = false
  /** @internal */
  _pluginContainer: EnvironmentPluginContainer<DevEnvironment> | undefined
  /** @internal */
  _remoteRunnerOptions: DevEnvironmentContext['remoteRunner']

  constructor(name: string, config: ResolvedConfig, context: DevEnvironmentContext) {
    const configured = config.environments[name]
    if (!configured) throw codedError('UNKNOWN_ENVIRONMENT', `Environment "${name}" is not defined in the config.`)
    super(
      name,
      config,
      context.options ? (mergeConfig(configured, context.options) as ResolvedEnvironmentOptions) : configured,
    )

    const { transport } = context
    const isSocket = transport !== undefined && 'setInvokeHandler' in transport
    this._skipFsCheck = !isSocket && (transport?.skipFsCheck ?? (!transport && this.config.consumer === 'server'))
    this._remoteRunnerOptions = context.remoteRunner
    this.depsOptimizer = context.depsOptimizer
    this.moduleGraph = new EnvironmentModuleGraph(name, async (url) => {
      const found = await this.pluginContainer.resolveId(url)
      // A `#` in a file's name stays escaped in the graph's URLs.
      return found ?? (url.includes('%23') ? this.pluginContainer.resolveId(url.replaceAll('%23', '#')) : null)
    })

    this.hot = isSocket ? transport : normalizeHotChannel(transport ?? {}, context.hot)
    this.hot.setInvokeHandler({
      fetchModule: (id: string, importer?: string, options?: FetchFunctionOptions) => {
        if (context.disableFetchModule) throw codedError(DENIED_CODE, 'fetchModule is disabled in this environment')
        // With no transport, the call came through `handleInvoke`, which a framework may have opened to anyone.
        return this.fetchModule(id, importer, transport ? options : { ...options, isUntrusted: true })
      },
      getBuiltins: () =>
        this.config.resolve.builtins.map((builtin) =>
          typeof builtin === 'string'
            ? { type: 'string', value: builtin }
            : { type: 'RegExp', source: builtin.source, flags: builtin.flags },
        ),
    })
    this.hot.on('vite:invalidate', (payload, client) => this.invalidateModule(payload, client))
  }

  get pluginContainer(): EnvironmentPluginContainer<DevEnvironment> {
    if (this._pluginContainer) return this._pluginContainer
    throw codedError('NOT_INITIALIZED', `${this.name} environment.pluginContainer called before initialized`)
  }

  get safeModulePaths(): Set<string> {
    return this.getTopLevelConfig().safeModulePaths
  }

  /** `previousInstance` is the environment that this one replaces in a restart. */
  async init(options: { watcher?: FSWatcher; previousInstance?: DevEnvironment } = {}): Promise<void> {
    if (this._initiated) return
    this._initiated = true
    if (!this.depsOptimizer && isDepOptimizationEnabled(this.config.optimizeDeps)) {
      this.depsOptimizer = (await import('../optimizer/index.ts')).createDepsOptimizer(this)
    }
    this._pluginContainer = await createEnvironmentPluginContainer<DevEnvironment>(this, this.plugins, options.watcher)
  }

  /** Called once the environment that this one replaces has closed. */
  async listen(server: ViteDevServer): Promise<void> {
    this.hot.listen()
    await this.depsOptimizer?.init()
    warmUpFiles(server, this).catch((error: Error) => this._reportEarlyError(error))
  }

  /** Lets clients load a module that lies outside `server.fs.allow`. */
  addSafeModule(id: string): void {
    this.safeModulePaths.add(cleanUrl(id))
  }

  fetchModule(id: string, importer?: string, options?: FetchModuleOptions): Promise<FetchResult> {
    return fetchModule(this, id, importer, { ...this._remoteRunnerOptions, ...options })
  }

  /** Sends a hot update for the module, as if its file had changed. */
  async reloadModule(module: EnvironmentModuleNode): Promise<void> {
    if (this.config.server.hmr === false || !module.file) return
    updateModules(this, shortPath(module.file, this.config.root), [module], nextTimestamp())
  }

  async transformRequest(url: string): Promise<TransformResult | null> {
    if (this._closing && this.config.dev.recoverable) throw closedError()
    return requestModule(this, url)
  }

  /** As `transformRequest`, but it logs errors and never throws. */
  async warmupRequest(url: string): Promise<void> {
    await this.transformRequest(url).catch((error: Error) => this._reportEarlyError(error))
  }

  /** Settles when the static imports of the first requests are transformed. From a hook, pass the hook's own id. */
  waitForRequestsIdle(ignoredId?: string): Promise<void> {
    return this._requests.whenIdle(ignoredId)
  }

  /** A client has called `import.meta.hot.invalidate`. */
  protected invalidateModule(payload: InvalidatePayload, _client: NormalizedHotChannelClient): void {
    passUpdateOn(this, payload)
  }

  async close(): Promise<void> {
    this._closing = true
    this._walk?.close()
    const parts = [this._requests.drain(), this.depsOptimizer?.close(), this._pluginContainer?.close()]
    // The server's socket is closed by the server.
    await Promise.allSettled([...parts, 'clients' in this.hot ? undefined : this.hot.close()])
  }

  /** @internal `warmupRequest` for a module that is already resolved. */
  _warmUp(node: EnvironmentModuleNode, shortcut?: Shortcut): void {
    if (node.transformResult || this._closing || this._requests.has(node) || this._walk?.want(node)) return
    Promise.resolve(transformNode(this, node, shortcut)).catch((error: Error) => this._reportEarlyError(error))
  }

  /** @internal */
  _reportEarlyError(error: CodedError): void {
    if (this._closing || OUTDATED_CODES.has(error.code!) || this.logger.hasErrorLogged(error)) return
    this.logger.error(buildErrorMessage(error, [`Pre-transform error: ${error.message}`], false), {
      error,
      timestamp: true,
    })
  }
}
