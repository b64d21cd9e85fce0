// The `this` of plugin hooks in dev.
import fs from 'node:fs/promises'
import type * as traceMapping from '@jridgewell/trace-mapping'
import type { SourceMap } from '../../bundler/output/types.ts'
import { parseAst } from '../../code/parse.ts'
import type { Environment } from '../../config/environment.ts'
import { colors } from '../../log/colors.ts'
import { createDebugger } from '../../log/debug.ts'
import { buildErrorMessage, codeFrame } from '../../log/errors.ts'
import { cleanUrl, requireDependency, unwrapId } from '../../paths/index.ts'
import { createPluginMeta, locateLog, normalizeLog, toError } from '../../plugin/context.ts'
import type * as Hooks from '../../plugin/types.ts'
import type { LogInput, LogPosition, Plugin, RollupError, RollupLog } from '../../plugin/types.ts'
import { identityMap } from '../transform/identity-map.ts'
import type { EnvironmentPluginContainer, SkippedCall } from './container.ts'
import type { ModuleJob } from './job.ts'

const meta = createPluginMeta(true)

export class MinimalContext implements Hooks.MinimalPluginContext {
  meta = meta
  environment: Environment

  constructor(environment: Environment) {
    this.environment = environment
  }

  get pluginName(): string {
    return ''
  }

  debug(log: LogInput): void {
    createDebugger('vite:plugin')?.(normalizeLog(log).message)
  }

  info(log: LogInput): void {
    this.environment.logger.info(`info: ${normalizeLog(log).message}`, { timestamp: true })
  }

  warn(input: LogInput, position?: LogPosition): void {
    const log = this._describe(normalizeLog(input), position)
    const message = buildErrorMessage(log, [colors.yellow(`warning: ${log.message}`)], false)
    this.environment.logger.warn(message, { clear: true, timestamp: true })
  }

  error(error: RollupError | string, position?: LogPosition): never {
    throw this._describe(toError(error), position)
  }

  /** Adds what the context knows of where a log came from. */
  _describe<Log extends RollupLog>(log: Log, _position?: LogPosition): Log {
    return log
  }
}

export class PluginContext extends MinimalContext implements Hooks.PluginContext {
  _plugin: Plugin
  _container: EnvironmentPluginContainer
  _scan = false
  _skipCalls: readonly SkippedCall[] | undefined

  constructor(plugin: Plugin, container: EnvironmentPluginContainer) {
    super(container.environment)
    this._plugin = plugin
    this._container = container
  }

  override get pluginName(): string {
    return this._plugin.name
  }

  get fs(): typeof fs {
    return fs
  }

  parse(code: string, options?: Hooks.ParseOptions | null): ReturnType<Hooks.PluginContext['parse']> {
    return parseAst(code, options ?? undefined)
  }

  async resolve(id: string, importer?: string, options: Hooks.PluginContextResolveOptions = {}) {
    const plugin = this._plugin
    let skipCalls = this._skipCalls
    if (options.skipSelf !== false) {
      const isRepeated = skipCalls?.some(
        (call) => call.plugin === plugin && call.id === id && call.importer === importer,
      )
      skipCalls = [...(skipCalls ?? []), { plugin, id, importer, isRepeated }]
    }
    const { attributes, custom, isEntry, kind } = options
    const found = this._container.resolveId(id, importer, {
      attributes,
      custom,
      isEntry,
      kind,
      skipCalls,
      scan: this._scan,
    })
    return (await found) as Hooks.ResolvedId | null
  }

  async load({ id, meta }: Hooks.PartialResolvedId): Promise<Hooks.ModuleInfo> {
    const container = this._container
    if (!container.moduleGraph?.getModuleById(id)) await container.moduleGraph?.ensureEntryFromUrl(unwrapId(id), false)
    container._mergeMeta(id, meta)
    const loaded = await container.load(id)
    const source = typeof loaded === 'string' ? loaded : loaded?.code
    const code = source === undefined ? null : (await container.transform(source, id)).code
    const info = this.getModuleInfo(id)
    if (!info) throw new Error(`Failed to load module with id ${id}`)
    return Object.assign(info, { code })
  }

  getModuleInfo(id: string): Hooks.ModuleInfo | null {
    return this._container.getModuleInfo(id)
  }

  getModuleIds(): IterableIterator<string> {
    return (this._container.moduleGraph?.idToModuleMap ?? new Map<string, unknown>()).keys()
  }

  addWatchFile(file: string): void {
    this._container.watchFiles.add(file)
    this._container._watch(file)
  }

  markNotCacheable(): void {}

  getWatchFiles(): string[] {
    return [...this._container.watchFiles]
  }

  emitFile(): string {
    return this._buildOnly('emitFile')
  }

  getFileName(): string {
    return this._buildOnly('getFileName')
  }

  setAssetSource(): void {
    this._buildOnly('setAssetSource')
  }

  _buildOnly(method: string): string {
    const message = `context method ${method}() is not supported in serve mode. Call it only in builds.`
    this.environment.logger.warn(`${colors.cyan(`[plugin:${this._plugin.name}]`)} ${colors.yellow(message)}`)
    return ''
  }

  override _describe<Log extends RollupLog>(log: Log, _position?: LogPosition): Log {
    log.plugin ??= this._plugin.name
    return log
  }
}

/** A log passes through `error` and then the container, or through several modules by `this.load`. */
const described = new WeakSet<object>()

/** For `load` and `transform`, where a watched file becomes a dependency of the module. */
export class ModuleContext extends PluginContext implements Hooks.TransformPluginContext {
  _job: ModuleJob

  constructor(plugin: Plugin, container: EnvironmentPluginContainer, job: ModuleJob) {
    super(plugin, container)
    this._job = job
  }

  get _addedImports(): Set<string> | undefined {
    return this._job.watched
  }

  override addWatchFile(file: string): void {
    ;(this._job.watched ??= new Set()).add(file)
    super.addWatchFile(file)
  }

  getCombinedSourcemap(): SourceMap {
    const { maps, id } = this._job
    const map = maps.combine()
    return (map && 'version' in map ? map : identityMap(maps.original, cleanUrl(id))) as SourceMap
  }

  override _describe<Log extends RollupLog>(log: Log, position: LogPosition | undefined = log.pos): Log {
    if (described.has(log)) return log
    described.add(super._describe(log))
    const { id, code } = this._job
    log.id ??= id
    if (code === undefined) return log
    if (log instanceof Error) log.pluginCode = code
    const { line, column } = log as { line?: unknown; column?: unknown }
    if (typeof line === 'number' && typeof column === 'number') position ??= { line, column }
    if (position !== undefined && !log.loc) locateLog(log, position, id, code)
    if (typeof log.loc?.line === 'number' && (log.loc.file ?? log.id) === id) this._traceBack(log, code)
    return log
  }

  /** Moves a place in the code that the hook was given to the text that was written. */
  _traceBack(log: RollupLog, code: string): void {
    const loc = log.loc!
    const map = this._job.maps.combine()
    log.frame ??= codeFrame(code, loc)
    if (!map?.mappings || !('sources' in map)) return
    const tracing = requireDependency<typeof traceMapping>('@jridgewell/trace-mapping')
    const traced = new tracing.TraceMap({ ...map, sourceRoot: undefined } as traceMapping.EncodedSourceMap)
    const found = tracing.originalPositionFor(traced, {
      line: Math.max(loc.line, 1),
      column: Math.max(loc.column || 0, 0),
    })
    if (found.source === null) return
    log.loc = { file: found.source, line: found.line, column: found.column }
    const text = tracing.sourceContentFor(traced, found.source)
    if (text) log.frame = codeFrame(text, log.loc)
  }
}
