import { HMRClient } from '../../client/src/hmr/client.ts'
import { HMRContext } from '../../client/src/hmr/context.ts'
import { type NormalizedModuleRunnerTransport, normalizeModuleRunnerTransport } from '../../client/src/hmr/transport.ts'
import { type EvaluatedModuleNode, EvaluatedModules } from './evaluated-modules.ts'
import { ESModulesEvaluator } from './evaluator.ts'
import { createUpdateHandler, resolveHmrLogger } from './hmr.ts'
import { resolveRelative, withoutQuery } from './ids.ts'
import { createDefaultImportMeta } from './import-meta.ts'
import { assertExports, createNamespace, exportAll, exportName } from './namespace.ts'
import { mapStackTraces } from './source-maps/stack-traces.ts'
import type {
  FetchFunctionOptions,
  FetchResult,
  ModuleEvaluator,
  ModuleRunnerImportMeta,
  ModuleRunnerOptions,
  ResolvedResult,
  SSRImportMetadata,
  UserValue,
} from './types.ts'

/**
 * Fetches modules from an environment and runs each once.
 *
 * Vitest's subclass calls or replaces `cachedModule`, `cachedRequest`, `directRequest` and `processImport`, so their
 * names and parameters are fixed, and each is always reached through `this`.
 */
export class ModuleRunner {
  options: ModuleRunnerOptions
  evaluator: ModuleEvaluator
  evaluatedModules: EvaluatedModules
  hmrClient?: HMRClient

  private readonly transport: NormalizedModuleRunnerTransport
  private readonly debug?: (message: unknown, ...details: unknown[]) => void
  readonly #fetches = new Map<string, Promise<EvaluatedModuleNode>>()
  readonly #restoreStackTraces: () => void
  #closed = false

  constructor(
    options: ModuleRunnerOptions,
    evaluator: ModuleEvaluator = new ESModulesEvaluator(),
    debug?: (message: unknown, ...details: unknown[]) => void,
  ) {
    this.options = options
    this.evaluator = evaluator
    this.debug = debug
    this.evaluatedModules = options.evaluatedModules ?? new EvaluatedModules()
    this.transport = normalizeModuleRunnerTransport(options.transport)
    if (options.rolldownRuntime) console.warn('[module runner] The option "rolldownRuntime" is not supported.')

    const logger = resolveHmrLogger(options.hmr)
    if (options.hmr !== false) {
      if (!this.transport.connect) {
        throw new Error('HMR is not supported by this runner transport, which has no "connect". Set "hmr" to false.')
      }
      this.hmrClient = new HMRClient(logger, this.transport, ({ acceptedPath }) => this.import(acceptedPath))
    }
    this.transport.connect?.(this.hmrClient && createUpdateHandler(this)).catch((error: Error) => logger.error(error))
    this.#restoreStackTraces = mapStackTraces(this.evaluatedModules, options.sourcemapInterceptor)
  }

  /** Takes a URL of the dev server, a file's path or an id that a plugin resolves. */
  async import<Exports = UserValue>(url: string): Promise<Exports> {
    return this.cachedRequest(url, await this.cachedModule(url))
  }

  /** Forgets every module, and what they registered for hot updates. */
  clearCache(): void {
    this.evaluatedModules.clear()
    this.hmrClient?.clear()
  }

  async close(): Promise<void> {
    this.#restoreStackTraces()
    this.clearCache()
    this.hmrClient = undefined
    this.#closed = true
    await this.transport.disconnect?.()
  }

  isClosed(): boolean {
    return this.#closed
  }

  /** The module's node, with its current code. */
  private cachedModule(url: string, importer?: string): Promise<EvaluatedModuleNode> {
    // A package's name may lead to another copy from each importer.
    const key = url[0] === '/' ? url : `${url}\0${importer}`
    let fetching = this.#fetches.get(key)
    if (!fetching) {
      fetching = this.#fetch(url, importer).finally(() => this.#fetches.delete(key))
      this.#fetches.set(key, fetching)
    }
    return fetching
  }

  async #fetch(url: string, importer: string | undefined): Promise<EvaluatedModuleNode> {
    if (this.#closed) throw new Error('Vite module runner has been closed.')
    this.debug?.('[module runner] fetching', url)
    const modules = this.evaluatedModules
    const known = modules.getModuleByUrl(url)
    const held = known?.meta
    const options: FetchFunctionOptions = { cached: Boolean(held), startOffset: this.evaluator.startOffset }
    if (revisionOf(held)) options.revision = revisionOf(held)
    const result: FetchResult = url.startsWith('data:')
      ? { externalize: url, type: 'builtin' }
      : await this.transport.invoke<FetchResult>('fetchModule', [url, importer, options])

    if ('cache' in result) {
      if (!held) throw new Error(`The environment sent no code for "${url}", which this runner does not hold.`)
      // The cache may have been cleared while the answer was on its way.
      return known.meta && modules.getModuleById(known.id) === known ? known : this.#fetch(url, importer)
    }
    const place = 'externalize' in result ? { id: result.externalize, url } : { id: result.id, url: result.url ?? url }
    const meta: ResolvedResult = { ...result, ...place }
    const node = modules.ensureModule(meta.id, meta.url)
    const [before, now] = [revisionOf(node.meta), revisionOf(meta)]
    if (before && now ? before !== now : 'invalidate' in meta && meta.invalidate) modules.invalidateModule(node)
    node.meta = meta
    return node
  }

  /** The module's exports, after its one run. `callstack` holds the ids of the importers that led here. */
  private async cachedRequest(
    url: string,
    node: EvaluatedModuleNode,
    callstack: string[] = [],
    metadata?: SSRImportMetadata,
  ): Promise<UserValue> {
    const meta = node.meta!
    if (callstack.length > 0) node.importers.add(callstack.at(-1)!)
    if (!node.evaluated && node.exports && this.#waitsFor(node, callstack)) {
      return this.processImport(node.exports, meta, metadata)
    }
    if (!node.promise) {
      node.evaluated = false
      const run: Promise<unknown> = this.directRequest(url, node, callstack).finally(() => {
        // A run that an update has overtaken says nothing about the newer one.
        if (node.promise === run) node.evaluated = true
      })
      node.promise = run
    }
    return this.processImport(await node.promise, meta, metadata)
  }

  /** Whether the running module needs one of `importers` to finish first, so that waiting for it would never end. */
  #waitsFor(node: EvaluatedModuleNode, importers: string[]): boolean {
    const running = new Set([node])
    for (const { id, imports } of running) {
      if (importers.includes(id)) return true
      for (const imported of imports) {
        const next = this.evaluatedModules.getModuleById(imported)
        if (next && !next.evaluated) running.add(next)
      }
    }
    return false
  }

  private processImport(exports: UserValue, meta: ResolvedResult, metadata?: SSRImportMetadata): UserValue {
    const names = !metadata?.isDynamicImport && metadata?.importedNames
    if (names && 'externalize' in meta && (meta.type === 'module' || meta.type === 'commonjs')) {
      assertExports(exports, names, meta.url, meta.type)
    }
    return exports
  }

  /** Runs the module, whether or not it has run before. */
  protected async directRequest(url: string, node: EvaluatedModuleNode, callstack: string[]): Promise<UserValue> {
    const meta = node.meta!
    if ('externalize' in meta) {
      this.debug?.('[module runner] externalizing', meta.externalize)
      return (node.exports = await this.evaluator.runExternalModule(meta.externalize))
    }
    if (meta.code == null) {
      const from = callstack.length > 0 ? ` imported from ${callstack.at(-1)}` : ''
      throw new Error(`[module runner] Failed to load "${url}"${from}`)
    }

    const chain = [...callstack, node.id]
    const request = async (specifier: string, metadata?: SSRImportMetadata) => {
      const dependency = await this.cachedModule(specifier, meta.file || node.url)
      dependency.importers.add(node.id)
      node.imports.add(dependency.id)
      return this.cachedRequest(specifier, dependency, chain, metadata)
    }
    const requestLater = async (source: unknown) => {
      const specifier = String(source)
      return request(specifier[0] === '.' ? resolveRelative(url, specifier) : specifier, { isDynamicImport: true })
    }

    const exports = (node.exports = createNamespace())
    const importMeta = await this.#createImportMeta(node, withoutQuery(meta.file || node.id))
    this.debug?.('[module runner] executing', importMeta.url)
    const context = {
      __vite_ssr_exports__: exports,
      __vite_ssr_import_meta__: importMeta,
      __vite_ssr_import__: request,
      __vite_ssr_dynamic_import__: requestLater,
      __vite_ssr_exportAll__: (source: unknown) => exportAll(exports, source),
      __vite_ssr_exportName__: (name: string, getter: () => unknown) => exportName(exports, name, getter),
    }
    await this.evaluator.runInlinedModule(context, meta.code, node)
    return exports
  }

  async #createImportMeta(node: EvaluatedModuleNode, path: string): Promise<ModuleRunnerImportMeta> {
    const meta = await (this.options.createImportMeta ?? createDefaultImportMeta)(path)
    if (!this.hmrClient) return meta
    let hot: ModuleRunnerImportMeta['hot']
    const get = () => {
      if (!this.hmrClient) throw new Error('[module runner] HMR client was closed.')
      return (hot ??= new HMRContext(this.hmrClient, node.url))
    }
    const set = (value: typeof hot) => void (hot = value)
    return Object.defineProperty(meta, 'hot', { enumerable: true, get, set })
  }
}

function revisionOf(meta: ResolvedResult | undefined): string | undefined {
  return meta && 'revision' in meta ? meta.revision : undefined
}
