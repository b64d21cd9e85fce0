import path from 'node:path'
import { createScanner, type Scanner } from '../../addon/scan.ts'
import type { Environment } from '../../config/environment.ts'
import { codedError, errorFromDiagnostics, type Diagnostic } from '../../log/errors.ts'
import { normalizePath } from '../../paths/index.ts'
import { attributeToPlugin, createPluginMeta, toError } from '../../plugin/context.ts'
import { getHookHandler, runParallel } from '../../plugin/hooks.ts'
import { failIfStalled, hookStallError, isThenable } from '../../plugin/stalls.ts'
import type {
  ModuleInfo,
  NormalizedInputOptions,
  Plugin,
  PluginContext,
  PluginContextMeta,
  PluginHooks,
} from '../../plugin/types.ts'
import type { BundleSettings } from '../index.ts'
import { EmittedFiles } from '../output/files.ts'
import { Channel } from './channel.ts'
import { HookClocks } from './clocks.ts'
import { Contexts } from './contexts.ts'
import { Entries } from './entries.ts'
import { combineErrors, createLogHandler, logFromDiagnostic, type Logs } from './logs.ts'
import { answerCall } from './module-hooks.ts'
import { Modules } from './modules.ts'
import type { Report } from './protocol.ts'
import { ResolveHooks } from './resolve-hooks.ts'
import { nativeCompileOptions, nativeScanOptions, planSteps, type Steps } from './steps.ts'

/** One scan and all that its plugins did, which the outputs are then made from. */
export class Build {
  readonly options: NormalizedInputOptions
  readonly plugins: Plugin[]
  readonly environment: Environment | undefined
  readonly settings: Omit<BundleSettings, 'previous'>
  readonly meta: PluginContextMeta
  readonly log: Logs
  /** The part of `vivace_bundle::options::CompileOptions` that the input options decide. */
  readonly compileOptions: object
  /** What Vite adds to the last argument of the per-module hooks. */
  readonly ssrOption: { ssr?: boolean }
  readonly steps: Steps
  readonly files: EmittedFiles
  readonly contexts = new Contexts(this)
  readonly entries = new Entries(this)
  readonly resolver = new ResolveHooks(this)
  closed = false

  #running: { native: Scanner; channel: Channel; modules: Modules } | undefined
  #previous: Scanner | undefined
  #scan: Promise<void> | undefined
  #failure: Error | undefined
  #ids: string[] | undefined
  readonly #clocks: HookClocks | undefined
  readonly #watched = new Set<string>()

  constructor(
    options: NormalizedInputOptions,
    environment: Environment | undefined,
    settings: BundleSettings,
    previous?: Build,
  ) {
    this.plugins = options.plugins
    this.environment = environment
    this.settings = { cache: settings.cache, watchMode: settings.watchMode }
    this.meta = createPluginMeta(settings.watchMode ?? false)
    this.log = createLogHandler(options, this.plugins, this.meta, environment)
    this.options = { ...options, onLog: this.log }
    this.compileOptions = nativeCompileOptions(options)
    this.ssrOption = environment ? { ssr: environment.config.consumer === 'server' } : {}
    this.steps = planSteps(this.plugins, environment)
    this.files = new EmittedFiles(this)
    this.#clocks = environment?.config.build.timings ? new HookClocks() : undefined
    this.#previous = previous && previous.#running?.native
  }

  /** For each `<plugin> <hook>`, the milliseconds during which a call of it was under way. Needs `build.timings`. */
  get hookTimes(): Map<string, number> {
    return this.#clocks?.totals() ?? new Map()
  }

  get native(): Scanner {
    return this.#started().native
  }

  get channel(): Channel {
    return this.#started().channel
  }

  get modules(): Modules {
    return this.#started().modules
  }

  /** Runs the hooks from `buildStart` to `buildEnd`, once. `compile` is `vivace_bundle::options::CompileOptions`. */
  scan(compile: object): Promise<void> {
    return (this.#scan ??= this.#runScan(compile))
  }

  async #runScan(compile: object): Promise<void> {
    this.#start(compile)
    try {
      await this.#callAll('buildStart', [this.options])
      this.entries.addInputs()
      await this.channel.idle()
      this.#finish()
    } catch (thrown) {
      // Hooks that are still running would otherwise outlive `buildEnd`.
      await this.channel.idle().catch(() => {})
      const error = toError(thrown)
      this.#failure = 'errors' in error ? error : combineErrors([error])
      await this.#callAll('buildEnd', [this.#failure])
      throw this.#failure
    }
    await this.#callAll('buildEnd', [])
  }

  #start(compile: object): void {
    const { cache, watchMode = false } = this.settings
    const options = {
      ...nativeScanOptions(this.options, this.steps),
      compile: { ...compile, ...this.compileOptions },
      watch: watchMode,
    }
    const location = cache && {
      directory: path.join(cache.directory, cache.name),
      ignoreExisting: Boolean(cache.ignoreExisting),
    }
    const native = createScanner(JSON.stringify(options), location, this.#previous)
    this.#previous = undefined
    const channel = new Channel(native, (call, code) => answerCall(this, call, code))
    this.#running = { native, channel, modules: new Modules(native, () => channel.wake()) }
  }

  #started() {
    if (this.#running) return this.#running
    throw codedError('INVALID_ROLLUP_PHASE', 'Modules cannot be resolved, loaded or emitted before "buildStart".')
  }

  #finish(): void {
    const { failures, warnings, entries } = JSON.parse(this.native.finish()) as Report
    this.modules.settled = true
    this.entries.settle(entries)
    if (failures.length > 0) throw combineErrors(failures.flatMap((failure) => this.channel.errorsOf(failure)))
    const brokenMaps = new Set<string>()
    for (const warning of warnings) {
      if (brokenMaps.has(warning.message)) continue
      if (warning.code === 'SOURCEMAP_BROKEN') brokenMaps.add(warning.message)
      this.log('warn', logFromDiagnostic(warning))
    }
  }

  /** Logs the warnings and throws the errors. */
  report(diagnostics: readonly Diagnostic[]): void {
    for (const warning of diagnostics.filter(({ severity }) => severity === 'warning'))
      this.log('warn', logFromDiagnostic(warning))
    if (diagnostics.some(({ severity }) => severity === 'error')) throw errorFromDiagnostics(diagnostics)
  }

  contextFor(plugin: Plugin): PluginContext {
    return this.contexts.for(plugin)
  }

  async call<Result = unknown>(plugin: Plugin, hook: keyof PluginHooks, parameters: unknown[]): Promise<Result> {
    return this.invoke<Result>(plugin, hook, this.contextFor(plugin), parameters)
  }

  callSync<Result = unknown>(plugin: Plugin, hook: keyof PluginHooks, parameters: unknown[]): Result {
    return this.invoke<Result>(plugin, hook, this.contextFor(plugin), parameters) as Result
  }

  /** Times one hook and signs what it throws. It returns a promise only if the hook did. */
  invoke<Result>(
    plugin: Plugin,
    hook: keyof PluginHooks,
    context: object,
    parameters: unknown[],
    id?: string,
  ): Result | Promise<Result> {
    const clock = this.#clocks?.start(plugin, hook)
    const done = (result: Result) => (clock?.stop(), result)
    const failed = (thrown: unknown): never => {
      clock?.stop()
      throw attributeToPlugin(toError(thrown), 'PLUGIN_ERROR', { plugin: plugin.name, hook, id })
    }
    try {
      const result = Reflect.apply(getHookHandler(plugin[hook]) as () => Result, context, parameters) as Result
      if (!isThenable(result)) return done(result)
      return failIfStalled(result, () => hookStallError(plugin, hook, id)).then(done, failed)
    } catch (thrown) {
      return failed(thrown)
    }
  }

  #callAll(hook: 'buildStart' | 'buildEnd' | 'closeBundle', parameters: unknown[]): Promise<void> {
    return runParallel(hook, this.plugins, (plugin) => this.call(plugin, hook, parameters))
  }

  /** By the engine's index of each module. */
  moduleIds(): string[] {
    if (!this.#running) return []
    return this.modules.settled ? (this.#ids ??= this.native.moduleIds()) : this.native.moduleIds()
  }

  getModuleInfo(id: string): ModuleInfo | null {
    return this.#running?.modules.infoOf(id) ?? null
  }

  /** The index among the graph's entries of a chunk that a plugin emitted. */
  entryOfChunk(reference: string): number | undefined {
    return this.entries.placeOf(reference)
  }

  /** Whether an external module is a file whose path is to be written relative to the importing chunk. */
  isRelativeExternal(id: string): boolean {
    return path.isAbsolute(id) && this.modules.factsOf(id).external === 'relative'
  }

  stats(): { modules: number; cacheHits: number; cacheMisses: number } {
    const [cacheHits, cacheMisses] = this.#running?.native.hitsAndMisses() ?? [0, 0]
    return { modules: cacheHits + cacheMisses, cacheHits, cacheMisses }
  }

  addWatchFile(file: string): void {
    this.#watched.add(normalizePath(path.resolve(this.options.cwd, file)))
  }

  watchFiles(): string[] {
    const files = this.moduleIds().filter((id) => path.isAbsolute(id))
    return [...new Set([...files.map((id) => id.replace(/\?.*$/s, '')), ...this.#watched])]
  }

  assertOpen(): void {
    if (this.closed) throw codedError('ALREADY_CLOSED', 'The bundle is closed, and can give no more output.')
  }

  async close(): Promise<void> {
    if (this.closed) return
    this.closed = true
    const refusal = this.#running?.native.close(this.#failure === undefined)
    if (refusal) {
      const message = `The build cache in ${this.settings.cache?.directory} could not be written: ${refusal}`
      this.log('warn', { code: 'CACHE_NOT_WRITTEN', message })
    }
    await this.#callAll('closeBundle', this.#failure ? [this.#failure] : [])
  }
}
