import { EventEmitter } from 'node:events'
import path from 'node:path'
import { devAddon, type NativeWatcher as Binding } from '../../addon/dev.ts'
import { codedError } from '../../log/errors.ts'
import type { FSWatcher, WatchEventName, WatchOptions } from './types.ts'

type Paths = string | readonly string[]

/** Stands in when watching is off. Plugins may still emit events on it. */
export class SilentWatcher extends EventEmitter implements FSWatcher {
  options: WatchOptions

  constructor(options: WatchOptions) {
    super()
    this.options = options
    // Each plugin adds its own listeners.
    this.setMaxListeners(0)
  }

  add(_paths: Paths): this {
    return this
  }

  unwatch(_paths: Paths): this {
    return this
  }

  getWatched(): Record<string, string[]> {
    return {}
  }

  async close(): Promise<void> {
    this.removeAllListeners()
  }
}

/** chokidar's interface over the engine's watcher, which lists and watches folders off the main thread. */
export class NativeWatcher extends SilentWatcher {
  private readonly binding: Binding
  private readonly added = new Set<string>()
  private readonly unwatched = new Set<string>()
  closed = false
  /** chokidar's name, which tools read. */
  _readyEmitted = false

  constructor(paths: string[], options: WatchOptions, ignored: RegExp[]) {
    super(options)
    const patterns = JSON.stringify(ignored.map(({ source, flags }) => ({ source, flags })))
    this.binding = new (devAddon().FileWatcher)(this.fresh(paths), patterns, (json) => this.report(JSON.parse(json)))
    // Callers listen once they have the server. chokidar is rarely ready by then, but this watcher often is.
    this.on('newListener', (event, listener) => {
      if (event !== 'ready' || !this._readyEmitted) return
      setImmediate(() => {
        if (!this.listeners(event).includes(listener)) return
        this.off(event, listener)
        listener.call(this)
      })
    })
  }

  override add(paths: Paths): this {
    const fresh = this.fresh(paths)
    if (fresh.length > 0) this.binding.add(fresh)
    return this
  }

  override unwatch(paths: Paths): this {
    for (const each of [paths].flat()) this.unwatched.add(path.resolve(each))
    return this
  }

  override getWatched(): Record<string, string[]> {
    const folders: [string, string[]][] = JSON.parse(this.binding.list())
    const names = (folder: string, all: string[]) =>
      all.filter((name) => this.isWatched(path.join(folder, name))).sort()
    return Object.fromEntries(
      folders.filter(([folder]) => this.isWatched(folder)).map(([folder, all]) => [folder, names(folder, all)]),
    )
  }

  override close(): Promise<void> {
    this.closed = true
    this.binding.close()
    return super.close()
  }

  private fresh(paths: Paths): string[] {
    return [paths].flat(Infinity).flatMap((given) => {
      const absolute = path.resolve(given as string)
      this.unwatched.delete(absolute)
      return this.added.size < this.added.add(absolute).size ? absolute : []
    })
  }

  private isWatched(file: string): boolean {
    for (const excluded of this.unwatched) if (file === excluded || file.startsWith(excluded + path.sep)) return false
    return true
  }

  private report(events: [WatchEventName | 'ready' | 'error', string][]): void {
    for (const [event, subject] of events) {
      if (this.closed) return
      if (event === 'ready') {
        this._readyEmitted = true
        this.emit('ready')
      } else if (event === 'error') this.emit('error', codedError('WATCH_FAILED', subject))
      else if (this.isWatched(subject)) {
        this.emit(event, subject)
        this.emit('all', event, subject)
      }
    }
  }
}
