// `build --watch`: builds again after each change, with the compiled modules of the build before.
import path from 'node:path'
import type { Bundle } from '../../bundler/index.ts'
import { createLogHandler, minimalContext } from '../../bundler/scan/logs.ts'
import { colors } from '../../log/colors.ts'
import { buildErrorMessage } from '../../log/errors.ts'
import { isInside, normalizePath } from '../../paths/index.ts'
import { createPluginMeta, toError } from '../../plugin/context.ts'
import { createFilter } from '../../plugin/filter.ts'
import { getHookHandler, runParallel } from '../../plugin/hooks.ts'
import type { ChangeEvent, RollupError } from '../../plugin/types.ts'
import type { BuildEnvironment } from '../environment.ts'
import { onBundlerLog } from '../logs.ts'
import { outputFolders } from '../outputs.ts'
import { buildOnce } from '../run.ts'
import { FileWatcher } from './files.ts'

export type RolldownWatcherEvent =
  | { code: 'START' | 'BUNDLE_START' | 'END' }
  | { code: 'BUNDLE_END'; duration: number; output: readonly string[]; result: Pick<Bundle, 'close'> }
  | { code: 'ERROR'; error: Error & RollupError; result: Pick<Bundle, 'close'> }

interface WatcherEvents {
  event: [event: RolldownWatcherEvent]
  change: [id: string, change: { event: ChangeEvent }]
  restart: []
  close: []
}

type Listener<Name extends keyof WatcherEvents> = (...parameters: WatcherEvents[Name]) => unknown

/** Long enough for an editor to finish one save. */
const DEFAULT_DELAY_MS = 20

export class RolldownWatcher {
  #environment: BuildEnvironment
  #listeners = new Map<string, Set<unknown>>()
  #files: FileWatcher
  #isWatched: (file: string) => boolean
  #changes = new Map<string, ChangeEvent>()
  #previous: Bundle | undefined
  #running: Promise<void> = Promise.resolve()
  #timer: NodeJS.Timeout | undefined
  #isClosed = false

  constructor(environment: BuildEnvironment) {
    const { build, cacheDir, root } = environment.config
    const { include, exclude, watcher, chokidar } = build.watch ?? {}
    const polling = { ...(chokidar as { usePolling?: boolean; interval?: number }), ...watcher }
    const filter = createFilter(include, exclude)
    const written = [cacheDir, ...outputFolders(environment)]
      .map(normalizePath)
      .filter((folder) => !isInside(folder, `${root}/`))
    this.#environment = environment
    this.#isWatched = (file) => {
      const isWritten =
        written.some((folder) => isInside(folder, `${file}/`)) || path.basename(file).startsWith('.vivace-')
      return !isWritten && filter(file)
    }
    this.#files = new FileWatcher({
      onChange: (file, event) => this.#onChange(file, event),
      onError: (error) => environment.logger.warnOnce(colors.yellow(`Some files are not watched: ${error.message}`)),
      pollInterval: polling.usePolling ? (polling.pollInterval ?? polling.interval ?? 100) : undefined,
    })
    // The caller adds its listeners first.
    this.#timer = setTimeout(() => this.#enqueue(() => this.#build()))
  }

  on<Name extends keyof WatcherEvents>(name: Name, listener: Listener<Name>): this {
    this.#listeners.set(name, (this.#listeners.get(name) ?? new Set()).add(listener))
    return this
  }

  off<Name extends keyof WatcherEvents>(name: Name, listener: Listener<Name>): this {
    this.#listeners.get(name)?.delete(listener)
    return this
  }

  clear(name: keyof WatcherEvents): void {
    this.#listeners.delete(name)
  }

  /** It does not wait for a build that is under way, since that build's listeners may be the ones calling. */
  async close(): Promise<void> {
    if (this.#isClosed) return
    this.#isClosed = true
    clearTimeout(this.#timer)
    this.#files.close()
    await this.#callHooks('closeWatcher', [])
    await this.#emit('close')
  }

  async #emit<Name extends keyof WatcherEvents>(name: Name, ...parameters: WatcherEvents[Name]): Promise<void> {
    for (const listener of Array.from(this.#listeners.get(name) ?? []))
      await (listener as Listener<Name>)(...parameters)
  }

  #callHooks(name: 'watchChange' | 'closeWatcher', parameters: unknown[]): Promise<void> {
    const environment = this.#environment
    const meta = createPluginMeta(true)
    const log = createLogHandler(
      { onLog: (level, entry) => onBundlerLog(environment, level, entry) },
      [],
      meta,
      environment,
    )
    return runParallel(name, environment.plugins, (plugin) => {
      return Reflect.apply(getHookHandler(plugin[name]), minimalContext(plugin, log, meta, environment), parameters)
    })
  }

  #onChange(file: string, event: ChangeEvent): void {
    if (this.#isClosed || !this.#isWatched(file)) return
    const { buildDelay, onInvalidate } = this.#environment.config.build.watch ?? {}
    // Saving by rename deletes the file and makes it again.
    this.#changes.set(file, this.#changes.get(file) === 'delete' && event === 'create' ? 'update' : event)
    onInvalidate?.(file)
    clearTimeout(this.#timer)
    this.#timer = setTimeout(() => this.#enqueue(() => this.#rebuild()), buildDelay || DEFAULT_DELAY_MS)
  }

  #enqueue(task: () => Promise<void>): void {
    this.#running = this.#running
      .then(() => (this.#isClosed ? undefined : task()))
      .catch((error) => this.#print(toError(error)))
  }

  async #rebuild(): Promise<void> {
    const changes = [...this.#changes]
    this.#changes.clear()
    if (changes.length === 0) return
    for (const [file, event] of changes) {
      await this.#emit('change', file, { event })
      await this.#callHooks('watchChange', [file, { event }])
    }
    await this.#emit('restart')
    await this.#build()
  }

  async #build(): Promise<void> {
    const environment = this.#environment
    await this.#emit('event', { code: 'START' })
    await this.#emit('event', { code: 'BUNDLE_START' })
    environment.logger.info(colors.cyan('\nbuild started...'))
    const start = Date.now()
    const rebuild = { previous: this.#previous, onBundle: (bundle: Bundle) => void (this.#previous = bundle) }
    const error = await buildOnce(environment, rebuild).then(() => undefined, toError)
    const duration = Date.now() - start
    // A missing entry has no module, so the root stands in for it.
    const files = [...(this.#previous?.watchFiles ?? []), ...(error ? [`${environment.config.root}/index.html`] : [])]
    if (!this.#isClosed) this.#files.watch(files.filter(this.#isWatched), start, Boolean(error))
    if (error) this.#print(error)
    else environment.logger.info(colors.cyan(`built in ${duration}ms.`))
    const result = { close: async () => {} }
    const output = outputFolders(environment)
    await this.#emit(
      'event',
      error ? { code: 'ERROR', error, result } : { code: 'BUNDLE_END', duration, output, result },
    )
    await this.#emit('event', { code: 'END' })
  }

  #print(error: Error & RollupError): void {
    this.#environment.logger.error(buildErrorMessage(error, [colors.red(error.message)], !error.frame), { error })
  }
}

export function watchBuild(environment: BuildEnvironment): RolldownWatcher {
  environment.logger.info(colors.cyan('\nwatching for file changes...'))
  return new RolldownWatcher(environment)
}
