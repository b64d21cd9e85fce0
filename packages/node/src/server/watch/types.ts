import type { EventEmitter } from 'node:events'
import type { Stats } from 'node:fs'
import type { UserValue } from '../../../../../types/hmrPayload.js'

export type AnymatchFn = (path: string, stats?: Stats) => boolean
export type WatchMatcher = string | RegExp | AnymatchFn
export type Matcher = WatchMatcher | WatchMatcher[]

/** chokidar 3's options. Those that the native watcher lacks, such as polling, switch to chokidar itself. */
export interface WatchOptions {
  ignored?: Matcher
  ignoreInitial?: boolean
  ignorePermissionErrors?: boolean
  persistent?: boolean
  followSymlinks?: boolean
  disableGlobbing?: boolean
  cwd?: string
  depth?: number
  alwaysStat?: boolean
  atomic?: boolean | number
  awaitWriteFinish?: boolean | { stabilityThreshold?: number; pollInterval?: number }
  usePolling?: boolean
  useFsEvents?: boolean
  interval?: number
  binaryInterval?: number
}

export type WatchEventName = 'add' | 'addDir' | 'change' | 'unlink' | 'unlinkDir'

/** The part of chokidar's watcher that plugins use. */
export interface FSWatcher extends EventEmitter {
  options: WatchOptions
  add(paths: string | readonly string[]): this
  unwatch(paths: string | readonly string[]): this
  /** Each watched folder with the names in it. */
  getWatched(): Record<string, string[]>
  close(): Promise<void>
  on(event: WatchEventName, listener: (path: string, stats?: Stats) => void): this
  on(event: 'all', listener: (event: WatchEventName, path: string, stats?: Stats) => void): this
  on(event: 'error', listener: (error: Error) => void): this
  on(event: string, listener: (...args: UserValue[]) => void): this
}
