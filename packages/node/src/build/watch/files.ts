// Watches a changing set of files through their folders, which survives saving by rename and needs few handles.
import fs from 'node:fs'
import path from 'node:path'
import { normalizePath, tryStat } from '../../paths/index.ts'
import type { ChangeEvent } from '../../plugin/types.ts'

export interface FileWatchOptions {
  onChange(file: string, event: ChangeEvent): void
  onError(error: Error): void
  /** Milliseconds between looks at every file, for file systems that send no events. */
  pollInterval?: number
}

const stampOf = (stats: fs.Stats | undefined) => stats && `${stats.ino} ${stats.mtimeMs} ${stats.size}`

export class FileWatcher {
  #options: FileWatchOptions
  #stamps = new Map<string, string | undefined>()
  #folders = new Map<string, fs.FSWatcher>()
  #timer: NodeJS.Timeout | undefined
  /** Reports new files too, since one of them may be what a failed build lacked. */
  #wantsNewFiles = false

  constructor(options: FileWatchOptions) {
    this.#options = options
    const poll = () => [...this.#stamps.keys()].forEach((file) => this.#check(file))
    // Without polling the timer only keeps the process alive while there is nothing to watch.
    this.#timer = options.pollInterval ? setInterval(poll, options.pollInterval) : setInterval(() => {}, 2 ** 30)
  }

  /** `since` is when the build started. A file that changed after it may have been read before the change. */
  watch(files: string[], since: number, hasFailed: boolean): void {
    const earlier = this.#stamps
    this.#stamps = hasFailed ? earlier : new Map()
    this.#wantsNewFiles = hasFailed
    const folders = new Set(hasFailed ? this.#folders.keys() : [])
    for (const file of files) {
      const stats = tryStat(file)
      folders.add(path.posix.dirname(file))
      if (stats?.isDirectory()) folders.add(file)
      const isStale = stats?.isFile() && stats.mtimeMs >= since && stats.mtimeMs <= Date.now()
      this.#stamps.set(file, earlier.has(file) ? earlier.get(file) : isStale ? 'changed' : stampOf(stats))
    }
    // Polling learns of a new file from its folder's stamp.
    if (hasFailed && this.#options.pollInterval)
      for (const folder of folders) this.#stamps.set(folder, stampOf(tryStat(folder)))
    this.#follow(this.#options.pollInterval ? new Set() : folders)
    for (const file of files) this.#check(file)
  }

  close(): void {
    clearInterval(this.#timer)
    this.#follow(new Set())
  }

  #follow(folders: Set<string>): void {
    // A folder that was deleted and made again needs a new handle. The old one is closed after, to leave no gap.
    const earlier = this.#folders
    this.#folders = new Map()
    for (const folder of folders) {
      try {
        const watcher = fs.watch(folder, (_, name) => name && this.#onEvent(folder, normalizePath(`${folder}/${name}`)))
        this.#folders.set(
          folder,
          watcher.on('error', () => watcher.close()),
        )
      } catch (error) {
        if (!/^ENO(?:ENT|TDIR)$/.test((error as NodeJS.ErrnoException).code ?? ''))
          this.#options.onError(error as Error)
      }
    }
    for (const watcher of earlier.values()) watcher.close()
  }

  #onEvent(folder: string, file: string): void {
    if (this.#stamps.has(file)) this.#check(file)
    else if (this.#wantsNewFiles || this.#stamps.has(folder))
      this.#options.onChange(file, tryStat(file) ? 'create' : 'delete')
  }

  #check(file: string): void {
    const [before, stats] = [this.#stamps.get(file), tryStat(file)]
    const now = stampOf(stats)
    if (now === before) return
    this.#stamps.set(file, now)
    // A folder's own stamp also moves when the build writes to it.
    if (stats?.isDirectory() && before && !this.#options.pollInterval) return
    this.#options.onChange(file, !now ? 'delete' : before ? 'update' : 'create')
  }
}
