// Files are written to a staging folder and moved in all at once. What they replace is set aside, and comes back
// if a later output or hook fails or the process is interrupted.
import fs from 'node:fs'
import path from 'node:path'
import { type EarlierFiles, outputAddon } from '../../../addon/output.ts'
import { codedError } from '../../../log/errors.ts'
import { copyFolder } from './copy.ts'

export interface Preparation {
  /** Removes what the folder holds now, except `.git`. */
  empty?: boolean
  /** Paths that emptying must not remove. A folder that is one of them is not emptied. */
  protect?: string[]
  /** A folder whose files are copied in. */
  copyFrom?: string
}

export interface Destination {
  folder: string
  /** Where the files wait until all are written. */
  staging: string
  earlier?: EarlierFiles
}

type Pending = Pick<Destination, 'earlier'> & Pick<Preparation, 'copyFrom'>

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const
const remove = (file: string) => fs.rmSync(file, { recursive: true, force: true, maxRetries: 3, retryDelay: 20 })
const linkStat = (file: string) => fs.lstatSync(file, { throwIfNoEntry: false })

/** The engine is faster, but only Node waits for a file that is in use on Windows. */
function removeScratch(folder: string): void {
  if (!outputAddon().removeFolder(folder)) remove(folder)
}

export class WriteTransaction {
  #keepIn: string | undefined
  #prepared = new Set<string>()
  #pending = new Map<string, Pending>()
  /** Each step, to be undone in reverse. Without `backup`, the file is a new one. */
  #journal: { file: string; backup?: string }[] = []
  #backupFolders = new Map<string, string>()
  #scratch = new Set<string>()
  /** The listings that a write has used, and may have kept files of. */
  #reused: EarlierFiles[] = []

  /** Replaced files wait in `keepIn`, or else beside the output folder, where plugins do not come across them. */
  constructor(keepIn?: string) {
    this.#keepIn = keepIn
  }

  /** Takes effect with the next write. Only the first call for a folder counts. */
  prepare(given: string, { empty, protect = [], copyFrom }: Preparation): void {
    const folder = path.resolve(given)
    if (this.#prepared.has(folder)) return
    this.#prepared.add(folder)
    const spared = [path.join(folder, '.git'), ...protect.map((file) => path.resolve(file))]
    try {
      const earlier = empty && !spared.includes(folder) ? new (outputAddon().EarlierFiles)(folder, spared) : undefined
      this.#pending.set(folder, { earlier, copyFrom })
    } catch (cause) {
      throw writeFailed(folder, cause)
    }
  }

  async write(given: string, fill: (destination: Destination) => Promise<void>): Promise<void> {
    const target = path.resolve(given)
    const work = new Map<string, Pending>([[target, {}], ...this.#pending])
    this.#pending.clear()
    try {
      const stagings = new Map([...work.keys()].map((folder) => [folder, this.#makeScratch(folder)]))
      const reused = work.get(target)?.earlier
      if (reused) this.#reused.push(reused)
      await fill({ folder: target, staging: stagings.get(target)!, earlier: reused })
      const outputs = [...work.keys()].map((folder) => fs.realpathSync(folder))
      for (const [folder, { copyFrom }] of work) if (copyFrom) copyFolder(copyFrom, stagings.get(folder)!, outputs)
      // No `await` from here on, so that no signal is handled between two moves.
      for (const [folder, { earlier }] of work)
        for (const file of earlier?.outdated() ?? []) this.#setAside(file, folder)
      for (const [folder, staging] of stagings) {
        this.#moveIn(staging, folder, folder, work.get(folder)?.earlier)
        removeScratch(staging)
        this.#scratch.delete(staging)
      }
    } catch (cause) {
      this.#undo()
      if ((cause as { code?: string }).code?.startsWith('FILE_NAME')) throw cause
      throw writeFailed(target, cause)
    }
  }

  commit(): void {
    this.#journal = []
    this.#reused = []
    for (const folder of this.#scratch) removeScratch(folder)
    this.#scratch.clear()
    this.#backupFolders.clear()
    process.off('exit', this.#onExit)
    for (const signal of SIGNALS) process.off(signal, this.#onSignal)
  }

  /** New files stay if they replaced nothing, since they help to find out what went wrong. */
  rollBack(): void {
    if (this.#journal.some(({ backup }) => backup) || this.#reused.some((earlier) => earlier.keepsAny())) this.#undo()
    this.commit()
  }

  #undo(): void {
    for (const { file, backup } of this.#journal.splice(0).reverse()) {
      remove(file)
      if (!backup) continue
      fs.mkdirSync(path.dirname(file), { recursive: true })
      fs.renameSync(backup, file)
    }
    for (const earlier of this.#reused.splice(0)) earlier.restoreKept()
  }

  // Some plugins end a successful build with `process.exit()`.
  #onExit = (code: number) => (code === 0 ? this.commit() : this.rollBack())

  #onSignal = (signal: NodeJS.Signals) => {
    this.rollBack()
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal)
  }

  /** Inside the folder, so that files are on its device and inherit its permissions. */
  #makeScratch(folder: string): string {
    fs.mkdirSync(folder, { recursive: true })
    const scratch = fs.mkdtempSync(path.join(folder, '.vivace-'))
    if (!process.listeners('exit').includes(this.#onExit)) {
      process.on('exit', this.#onExit)
      for (const signal of SIGNALS) process.prependListener(signal, this.#onSignal)
    }
    this.#scratch.add(scratch)
    return scratch
  }

  #backupFolder(folder: string): string {
    let backups = this.#backupFolders.get(folder)
    if (backups) return backups
    backups = this.#makeScratch(folder)
    for (const parent of [this.#keepIn, path.dirname(fs.realpathSync(folder))]) {
      if (!parent || (path.resolve(parent) + path.sep).startsWith(folder + path.sep)) continue
      try {
        const outside = path.join(parent, path.basename(backups))
        fs.renameSync(backups, outside)
        this.#scratch.add((backups = outside))
        break
      } catch {
        // It is missing, read-only or on another device.
      }
    }
    this.#backupFolders.set(folder, backups)
    return backups
  }

  #setAside(file: string, folder: string): void {
    const backup = path.join(this.#backupFolder(folder), String(this.#journal.length))
    try {
      fs.renameSync(file, backup)
      this.#journal.push({ file, backup })
    } catch (error) {
      // Mount points, folders from a container's image and, on Windows, folders in use cannot be moved.
      if (!linkStat(file)?.isDirectory()) throw error
      for (const name of fs.readdirSync(file)) this.#setAside(path.join(file, name), folder)
    }
  }

  #moveIn(from: string, to: string, folder: string, earlier?: EarlierFiles): void {
    for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
      const [source, file] = [path.join(from, entry.name), path.join(to, entry.name)]
      if (entry.isDirectory() && fs.statSync(file, { throwIfNoEntry: false })?.isDirectory()) {
        this.#moveIn(source, file, folder, earlier)
        continue
      }
      // A copied file, over which the built one wins.
      if (entry.isFile() && earlier?.isKept(file)) continue
      if (linkStat(file)) this.#setAside(file, folder)
      fs.renameSync(source, file)
      this.#journal.push({ file })
    }
  }
}

function writeFailed(folder: string, cause: unknown): Error {
  const advice = 'The earlier output is unchanged. Check the free space and the permissions there.'
  return codedError('WRITE_FAILED', `Could not write to ${folder}: ${(cause as Error).message}\n${advice}`, { cause })
}
