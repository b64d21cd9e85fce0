// Bundles are only ever added: a dependency found late goes into a new layer, which imports what earlier ones hold.
import path from 'node:path'
import { resolveAddon } from '../addon/resolve.ts'
import type { BaseEnvironment } from '../config/environment.ts'
import { colors } from '../log/colors.ts'
import { createDebugger } from '../log/debug.ts'
import type { CodedError } from '../log/errors.ts'
import { fsPathFromId, isFile, isInNodeModules, tryDecodeURI } from '../paths/index.ts'
import type { SourceDescription } from '../plugin/types.ts'
import type { Walk } from '../server/ahead/walk.ts'
import type { EnvironmentPluginContainer } from '../server/container/container.ts'
import { shortHash } from './fingerprint.ts'
import { foreseeInterop, isPlainlyCommonJs } from './interop.ts'
import { Locator } from './locate.ts'
import type { DepOptimizationOptions } from './options.ts'
import { ServedFiles } from './served.ts'
import { newVersion, packageFolderOf, Store } from './store.ts'
import type { DepOptimizationMetadata, DepsOptimizer, OptimizedDepInfo } from './types.ts'

export type OptimizerEnvironment = BaseEnvironment & {
  pluginContainer: Pick<EnvironmentPluginContainer, 'resolveId'>
  _walk?: Pick<Walk, 'firstFindings'>
}

interface Waiting {
  info: OptimizedDepInfo
  settle(error?: Error): void
}

/** How long to wait for more dependencies, since a new page tends to bring several. */
const GATHER_MS = 20
const RETRY_MS = 3000

const debug = createDebugger('vite:deps')
const withoutQuery = (id: string) => id.replace(/\?[^]*$/, '')

export class Optimizer implements DepsOptimizer {
  metadata: DepOptimizationMetadata
  options: DepOptimizationOptions
  scanProcessing?: Promise<void>
  /** What could not be bundled, by id, with a test of whether another try would fail too. */
  failed = new Map<string, { info: OptimizedDepInfo; isHopeless(): boolean }>()

  #environment: OptimizerEnvironment
  #store: Store
  #served: ServedFiles
  #locator!: Locator
  #started?: Promise<void>
  #byFile = new Map<string, OptimizedDepInfo>()
  #bySource = new Map<string, OptimizedDepInfo>()
  #examined = new WeakSet<OptimizedDepInfo>()
  #waiting: Waiting[] = []
  #timer?: NodeJS.Timeout
  /** Layers are made one at a time, since each builds on those before it. */
  #work: Promise<void> = Promise.resolve()
  #closing = new AbortController()

  constructor(environment: OptimizerEnvironment) {
    this.#environment = environment
    this.#store = new Store(environment)
    this.#served = new ServedFiles(environment, this.#store)
    this.metadata = this.#store.metadata
    this.options = environment.config.optimizeDeps
  }

  init = (force = this.options.force): Promise<void> => (this.#started ??= this.#start(force))

  isOptimizedDepFile = (id: string): boolean => id.startsWith(`${this.#store.folder}/`)

  isOptimizedDepUrl = (url: string): boolean => {
    return (url.includes('%') ? (tryDecodeURI(url) ?? url) : url).startsWith(this.#store.url)
  }

  getOptimizedDepId = ({ file, browserHash }: OptimizedDepInfo): string => `${file}?v=${browserHash}`

  registerMissingImport = (id: string, resolved: string): OptimizedDepInfo => {
    const failure = this.failed.get(id)
    if (failure?.isHopeless()) return failure.info
    this.failed.delete(id)
    const info = this.#entry(id) ?? this.#add(id, resolved)
    if (this.#waiting.length > 0) this.#timer ??= setTimeout(this.run, GATHER_MS)
    return info
  }

  run = (): void => {
    clearTimeout(this.#timer)
    this.#timer = undefined
    this.#work = this.#work.then(() => this.#bundleWaiting())
  }

  /** Waits for the scan and for everything that it found. */
  async finish(): Promise<void> {
    await this.#started
    await this.#work
  }

  close = async (): Promise<void> => {
    this.#closing.abort()
    this.run()
    await this.finish().catch(() => {})
  }

  async resolveDependency(
    specifier: string,
    importer: string | undefined,
    locate: () => Promise<string | undefined> | string | undefined,
  ): Promise<string | undefined> {
    await this.init()
    // What a `#` import means depends on the package that it stands in.
    const isPrivate = specifier.startsWith('#')
    const known = isPrivate ? undefined : this.#entry(specifier)
    if (known) return this.getOptimizedDepId(known)
    const file = await locate()
    if (!file || this.isOptimizedDepFile(file)) return file
    const id = isPrivate ? `${specifier}-${shortHash(file)}` : specifier
    const isOpen = !this.options.noDiscovery && importer !== undefined && this.#locator.isDiscoverable(specifier, file)
    const info = !isOpen
      ? this.#bySource.get(file)
      : isInNodeModules(importer)
        ? await this.#importedBySource(id, file, importer)
        : this.registerMissingImport(id, file)
    return info ? this.getOptimizedDepId(info) : file
  }

  /** What a package served as source imports is source too, unless that would run it twice or not at all. */
  async #importedBySource(id: string, file: string, importer: string): Promise<OptimizedDepInfo | undefined> {
    await this.#work
    const known = this.#entry(id) ?? this.#bySource.get(file)
    if (known || !(this.#store.holds(file) || isPlainlyCommonJs(file))) return known
    const owner = packageFolderOf(importer)?.replace(/^.*\/node_modules\//, '')
    const nested = `${owner} > ${id}`
    return this.registerMissingImport(this.#entry(nested) ? `${nested}-${shortHash(file)}` : nested, file)
  }

  async resolveBundledFile(source: string, importer: string | undefined): Promise<string | undefined> {
    const isNeighbour = source.startsWith('./') && importer !== undefined && this.isOptimizedDepFile(importer)
    const isOurs = isNeighbour || this.isOptimizedDepUrl(source) || this.isOptimizedDepFile(fsPathFromId(source))
    if (!isOurs || /[?&](?:url|raw|worker|sharedworker)\b/.test(source)) return undefined
    await this.init()
    const file = `${this.#store.folder}/${path.basename(withoutQuery(source))}`
    if (!this.#byFile.has(file)) await this.scanProcessing
    const info = this.#byFile.get(file)
    if (info) return this.getOptimizedDepId(info)
    if (!file.endsWith('.map') && !isFile(file)) {
      const advice = 'If a package looks for this file beside its own, list that package in `optimizeDeps.exclude`.'
      const problem = `No bundle has "${file}". The dependency might be incompatible with the dep optimizer.`
      this.#environment.logger.warnOnce(colors.yellow(`${problem} ${advice}`))
    }
    return undefined
  }

  async readBundledFile(id: string): Promise<SourceDescription | undefined> {
    const file = withoutQuery(id)
    await this.#byFile.get(file)?.processing
    return this.#served.source(file)
  }

  importingPart(id: string, code: string): string {
    return this.#served.importingPart(withoutQuery(id), code)
  }

  readBundledMap(url: string): Promise<string | undefined> {
    return this.#served.map(`${this.#store.folder}/${path.basename(withoutQuery(url), '.map')}`)
  }

  async needsInterop(id: string): Promise<boolean> {
    const info = this.#byFile.get(withoutQuery(id))
    if (!info) return false
    // An early answer lets the importer, and all that it imports, be compiled while the bundle is being made.
    if (info.needsInterop === undefined && !this.#examined.has(info)) {
      this.#examined.add(info)
      info.needsInterop = foreseeInterop(this.#environment, info)
    }
    if (info.needsInterop === undefined) await info.processing
    return info.needsInterop ?? false
  }

  #entry(id: string): OptimizedDepInfo | undefined {
    const { optimized, discovered } = this.metadata
    return Object.hasOwn(optimized, id) ? optimized[id] : Object.hasOwn(discovered, id) ? discovered[id] : undefined
  }

  #index(info: OptimizedDepInfo): void {
    this.#byFile.set(info.file, info)
    if (info.src && !this.#bySource.has(info.src)) this.#bySource.set(info.src, info)
  }

  async #start(force = false): Promise<void> {
    const { logger } = this.#environment
    const locator = (this.#locator = new Locator(this.#environment))
    this.#store.open((id) => locator.find(id))
    const outcome = force ? '' : await this.#store.restore()
    if (outcome === true) {
      debug?.('using the bundles of an earlier run')
      return this.metadata.depInfoList.forEach((info) => this.#index(info))
    }
    if (force) logger.info('Forced re-optimization of dependencies', { timestamp: true })
    else if (outcome) logger.info(`Re-optimizing dependencies because ${outcome}`, { timestamp: true })
    for (const [id, file] of locator.included()) this.#add(id, file)
    if (!this.options.noDiscovery) this.#work = this.scanProcessing = this.#scan()
    this.run()
  }

  async #scan(): Promise<void> {
    try {
      const { scanImports } = await import('./scan/index.ts')
      const found = await scanImports(this.#environment, this.#locator, this.#closing.signal)
      debug?.('the scan found', [...found.keys()])
      for (const [id, file] of found) if (!this.#entry(id)) this.#add(id, file)
    } catch (error) {
      const message = `The dependency scan failed, so dependencies are bundled as they are asked for.\n${error}`
      this.#environment.logger.warn(colors.yellow(message))
    } finally {
      this.scanProcessing = undefined
    }
  }

  #add(id: string, src: string): OptimizedDepInfo {
    const info: OptimizedDepInfo = { id, file: this.#store.fileFor(id), src, browserHash: newVersion() }
    info.processing = new Promise((resolve, reject) => {
      this.#waiting.push({ info, settle: (error) => (error ? reject(error) : resolve()) })
    })
    // The failure is reported to whoever asks for the file, and nobody may.
    info.processing.catch(() => {})
    this.metadata.discovered[id] = info
    this.metadata.depInfoList.push(info)
    this.#index(info)
    return info
  }

  async #bundleWaiting(): Promise<void> {
    const batch = this.#waiting.splice(0).toSorted((a, b) => (a.info.id < b.info.id ? -1 : 1))
    if (batch.length === 0) return
    const isLate = this.#store.layers.length > 0
    await this.#bundle(batch)
    const added = batch.map(({ info }) => info.id).filter((id) => id in this.metadata.optimized)
    if (added.length === 0) return
    const { logger } = this.#environment
    await this.#store.save().catch((error) => logger.warn(`Cannot keep the dependencies for the next start: ${error}`))
    if (isLate) logger.info(colors.green(`new dependencies optimized: ${added.join(', ')}`), { timestamp: true })
  }

  async #bundle(batch: Waiting[]): Promise<void> {
    const { metadata } = this
    if (this.#closing.signal.aborted) {
      const closed = Object.assign(new Error('The server is closing'), { code: 'ERR_CLOSED_SERVER' })
      return batch.forEach((waiting) => this.#drop(waiting, closed))
    }
    try {
      const { bundleLayer } = await import('./bundle/index.ts')
      const entries = batch.map(({ info }) => info)
      for (const chunk of await bundleLayer(this.#environment, this.#store, entries)) {
        metadata.chunks[chunk.id] = chunk
        metadata.depInfoList.push(chunk)
        this.#index(chunk)
      }
      debug?.(
        'bundled',
        entries.map(({ id }) => id),
      )
    } catch (error) {
      // Halving finds the package at fault, and saves the others.
      const half = batch.length >> 1
      if (half > 0) return this.#bundle(batch.slice(0, half)).then(() => this.#bundle(batch.slice(half)))
      const failure = error as CodedError
      this.#remember(batch[0].info, failure)
      failure.message = `Cannot pre-bundle "${batch[0].info.id}": ${failure.message}`
      this.#environment.logger.error(colors.red(failure.message), { timestamp: true, error: failure })
      return this.#drop(batch[0], failure)
    }
    for (const { info, settle } of batch) {
      delete metadata.discovered[info.id]
      delete info.processing
      metadata.optimized[info.id] = info
      settle()
    }
  }

  /** Spares a page that imports the package in many places as many tries. */
  #remember(info: OptimizedDepInfo, error: CodedError): void {
    const stamp = () => resolveAddon().stampFiles([info.src!, error.id ?? ''])
    const [before, retryAt] = [stamp(), Date.now() + RETRY_MS]
    this.failed.set(info.id, { info, isHopeless: () => Date.now() < retryAt && stamp() === before })
  }

  /** Its URL keeps giving the error, and a later import of it tries again. */
  #drop({ info, settle }: Waiting, error: Error): void {
    const { discovered, depInfoList } = this.metadata
    delete discovered[info.id]
    depInfoList.splice(depInfoList.indexOf(info), 1)
    if (this.#bySource.get(info.src!) === info) this.#bySource.delete(info.src!)
    settle(error)
  }
}
