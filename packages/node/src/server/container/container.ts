import path from 'node:path'
import type { Environment } from '../../config/environment.ts'
import { isExternalUrl, isFile, isInside, isWindows, normalizePath } from '../../paths/index.ts'
import { toError } from '../../plugin/context.ts'
import { matchesHookFilter } from '../../plugin/filter.ts'
import { loadMeta } from '../../plugin/hook-meta.ts'
import { getHookHandler, getSortedPluginsByHook, runParallel } from '../../plugin/hooks.ts'
import { nativeStepOf } from '../../plugin/native.ts'
import type * as Hooks from '../../plugin/types.ts'
import type { PartialResolvedId, Plugin, PluginWithRequiredHook } from '../../plugin/types.ts'
import { closedError } from '../errors.ts'
import type { EnvironmentModuleGraph } from '../graph/graph.ts'
import type { TransformResult } from '../types.ts'
import type { FSWatcher } from '../watch/types.ts'
import { MinimalContext, ModuleContext, PluginContext } from './context.ts'
import { createJob, type ModuleJob } from './job.ts'
import { moduleInfoOf } from './module-info.ts'
import { type FileSource, TransformChain } from './transforms.ts'

/** A `this.resolve` in progress. Its plugin is not asked the same again, nor anything once it has asked twice. */
export interface SkippedCall {
  plugin: Plugin
  id: string
  importer: string | undefined
  isRepeated?: boolean
}

export interface ResolveIdOptions extends Omit<Hooks.PluginContextResolveOptions, 'skipSelf'> {
  skip?: Set<Plugin>
  skipCalls?: readonly SkippedCall[]
  /** Set while dependencies are being discovered. */
  scan?: boolean
  /** @internal What the built-in resolver will answer, if the engine has already asked it. */
  found?: string
}

export async function createEnvironmentPluginContainer<Env extends Environment>(
  environment: Env,
  plugins: readonly Plugin[],
  watcher?: FSWatcher,
  autoStart = true,
): Promise<EnvironmentPluginContainer<Env>> {
  const container = new EnvironmentPluginContainer(environment, plugins, watcher, autoStart)
  await container.resolveRolldownOptions()
  return container
}

/** Calls an environment's plugins for one module at a time. */
export class EnvironmentPluginContainer<Env extends Environment = Environment> {
  environment: Env
  plugins: readonly Plugin[]
  watcher: FSWatcher | undefined
  moduleGraph: EnvironmentModuleGraph | undefined
  minimalContext: Hooks.MinimalPluginContext & { environment: Env }
  watchFiles = new Set<string>()
  /** @internal */
  readonly _isServer: boolean

  private readonly root: string
  private readonly sorted = new Map<keyof Plugin, Plugin[]>()
  private readonly contexts = new Map<Plugin, PluginContext>()
  /** What `load` hooks watched, for callers that run `load` and `transform` apart. */
  private readonly watchedInLoad = new Map<string, Set<string>>()
  private transforms: TransformChain | undefined
  private builtInResolver: Plugin | null | undefined
  private inputOptions: Hooks.InputOptions | undefined
  private starting: Promise<void> | undefined
  private needsStart: boolean
  private closing: Promise<void> | undefined

  constructor(environment: Env, plugins: readonly Plugin[], watcher?: FSWatcher, autoStart = true) {
    this.environment = environment
    this.plugins = plugins
    this.watcher = watcher
    this.needsStart = autoStart
    this.root = environment.config.root
    this.moduleGraph = environment.mode === 'dev' ? environment.moduleGraph : undefined
    this.minimalContext = new MinimalContext(environment) as MinimalContext & { environment: Env }
    this._isServer = environment.config.consumer === 'server'
  }

  get options(): Hooks.InputOptions {
    return this.inputOptions!
  }

  getSortedPlugins<Name extends keyof Plugin>(hook: Name): PluginWithRequiredHook<Name>[] {
    if (!this.sorted.has(hook)) this.sorted.set(hook, getSortedPluginsByHook(hook, this.plugins))
    return this.sorted.get(hook) as PluginWithRequiredHook<Name>[]
  }

  getSortedPluginHooks<Name extends keyof Plugin>(hook: Name): Hooks.HookHandler<Plugin[Name]>[] {
    return this.getSortedPlugins(hook).map((plugin: Plugin) => getHookHandler(plugin[hook]))
  }

  getModuleInfo(id: string): Hooks.ModuleInfo | null {
    const node = this.moduleGraph?.getModuleById(id)
    return node ? (node.info ??= moduleInfoOf(node)) : null
  }

  async resolveRolldownOptions(): Promise<Hooks.InputOptions> {
    if (this.inputOptions) return this.inputOptions
    let options: Hooks.InputOptions = this.environment.config.build.rolldownOptions
    for (const plugin of getSortedPluginsByHook('options', this.plugins)) {
      options = (await getHookHandler(plugin.options).call(this.minimalContext, options)) || options
    }
    return (this.inputOptions = options)
  }

  async buildStart(_options?: Hooks.InputOptions): Promise<void> {
    this.needsStart = false
    await (this.starting ??= this.callAll('buildStart', 'perEnvironmentStartEndDuringDev', this.options))
  }

  async resolveId(
    source: string,
    importer: string | undefined = path.posix.join(this.root, 'index.html'),
    options: ResolveIdOptions = {},
  ): Promise<PartialResolvedId | null> {
    if (this.needsStart) await this.buildStart()
    const { skip, skipCalls, scan = false, found } = options
    const subject = { id: source, importer }
    for (const plugin of this.getSortedPlugins('resolveId')) {
      if (!matchesHookFilter(plugin.resolveId, subject) || skip?.has(plugin)) continue
      if (skipCalls && isSkipped(skipCalls, plugin, source, importer)) continue
      if (found && this.isBuiltInResolver(plugin)) return { id: found }
      this.checkOpen()

      const context = new PluginContext(plugin, this)
      context._scan = scan
      context._skipCalls = skipCalls
      const { attributes = {}, custom, isEntry = false, kind } = options
      const extra = { attributes, custom, isEntry, kind, scan, ssr: this._isServer }
      const result = await getHookHandler(plugin.resolveId).call(context, source, importer, extra)
      if (result)
        return typeof result === 'string' ? { id: normalizeId(result) } : { ...result, id: normalizeId(result.id) }
    }
    return null
  }

  async load(id: string): Promise<Hooks.LoadResult | null> {
    const job = createJob(id)
    const result = await this._load(job)
    if (job.watched) this.watchedInLoad.set(id, job.watched)
    else this.watchedInLoad.delete(id)
    return result
  }

  async transform(
    code: string,
    id: string,
    options: { inMap?: Hooks.SourceDescription['map']; moduleType?: string } = {},
  ): Promise<Pick<TransformResult, 'code' | 'map'> & { moduleType: Hooks.ModuleType }> {
    const job = Object.assign(createJob(id, options.moduleType), { code, watched: this.watchedInLoad.get(id) })
    job.maps.add(options.inMap)
    await this._transform(job)
    return { code: job.code, map: job.maps.combine(), moduleType: job.moduleType }
  }

  watchChange(id: string, change: { event: Hooks.ChangeEvent }): Promise<void> {
    return this.callAll('watchChange', 'perEnvironmentWatchChangeDuringDev', id, change)
  }

  close(): Promise<void> {
    const finish = async () => {
      await this.starting?.catch(() => {})
      await this.callAll('buildEnd', 'perEnvironmentStartEndDuringDev')
      await this.callAll('closeBundle', undefined)
    }
    return (this.closing ??= finish())
  }

  /** @internal Leaves the job without code if no plugin has the module. `onlyUsers` passes over the built-ins. */
  async _load(job: ModuleJob, onlyUsers = false): Promise<Hooks.LoadResult | null> {
    for (const plugin of this.getSortedPlugins('load')) {
      if (!matchesHookFilter(plugin.load, job) || (onlyUsers && isBuiltIn(plugin))) continue
      this.checkOpen()
      const context = new ModuleContext(plugin, this, job)
      let result: Hooks.LoadResult
      try {
        result = await getHookHandler(plugin.load).call(context, job.id, loadMeta(job.id, this._isServer))
      } catch (error) {
        throw context._describe(toError(error))
      }
      if (result == null) continue
      const { code, map, meta, moduleType }: Hooks.SourceDescription =
        typeof result === 'string' ? { code: result } : result
      Object.assign(job, { code, moduleType: moduleType ?? job.moduleType })
      job.maps.add(map)
      this._mergeMeta(job.id, meta)
      return result
    }
    return null
  }

  /** @internal */
  _transform(job: ModuleJob, file?: FileSource): Promise<void> {
    this.checkOpen()
    return (this.transforms ??= new TransformChain(this)).run(job, file)
  }

  /** @internal */
  _mergeMeta(id: string, meta: Hooks.CustomPluginOptions | null | undefined): void {
    const info = meta && this.getModuleInfo(id)
    if (info) info.meta = { ...info.meta, ...meta }
  }

  /** @internal The root is watched as a whole, and other files as they are met. */
  _watch(file: string): void {
    if (!this.watcher || isInside(this.root, file) || file.includes('\0')) return
    if (path.isAbsolute(file) || isFile(file)) this.watcher.add(path.resolve(file))
  }

  private isBuiltInResolver(plugin: Plugin): boolean {
    if (this.builtInResolver === undefined) {
      this.builtInResolver =
        this.plugins.find((each) => nativeStepOf(each, this.environment)?.kind === 'resolve') ?? null
    }
    return plugin === this.builtInResolver
  }

  /** A runtime that cannot simply ask again gets its answers to the end. */
  private checkOpen(): void {
    if (this.closing && this.environment.config.dev.recoverable) throw closedError()
  }

  /** Plugins written for one environment expect these hooks once, so others call them only when asked to. */
  private callAll(
    name: 'buildStart' | 'buildEnd' | 'closeBundle' | 'watchChange',
    optIn: 'perEnvironmentStartEndDuringDev' | 'perEnvironmentWatchChangeDuringDev' | undefined,
    ...args: unknown[]
  ): Promise<void> {
    const callsEveryone = !optIn || this.environment.name === 'client' || this.environment.config.server[optIn]
    const plugins = callsEveryone ? this.plugins : this.plugins.filter((plugin) => plugin[optIn])
    return runParallel(name, plugins, (plugin: Plugin) => {
      if (!this.contexts.has(plugin)) this.contexts.set(plugin, new PluginContext(plugin, this))
      return Reflect.apply(getHookHandler(plugin[name]!), this.contexts.get(plugin), args)
    })
  }
}

function isSkipped(calls: readonly SkippedCall[], plugin: Plugin, id: string, importer: string | undefined): boolean {
  return calls.some(
    (call) => call.plugin === plugin && (call.isRepeated || (call.id === id && call.importer === importer)),
  )
}

/** The query is left alone, since it may hold a path or a URL of its own. */
function normalizeId(id: string): string {
  if (!(isWindows || /\/\/|(?:^|\/)\.\.?\//.test(id)) || isExternalUrl(id) || id.startsWith('data:')) return id
  if (id.startsWith('\0')) return id
  return id.replace(/^[^?]+/, normalizePath)
}

const isBuiltIn = ({ name }: Plugin) => /^(?:vite|builtin):/.test(name)
