import type { WalkedModule } from '../../addon/dev.ts'

/** What compile-ahead has learnt of the app's imports, which the scan then need not read again. */
export class Survey {
  /** Files whose every import is known. */
  readonly covered = new Set<string>()
  /** Files that those import, and that are still to be read. */
  readonly frontier: string[] = []
  /** The other things that they import, each with one of its importers. */
  readonly names = new Map<string, string>()
  readonly finished: Promise<void>
  private announce: (() => void) | undefined

  constructor() {
    this.finished = new Promise((resolve) => (this.announce = resolve))
  }

  /** An id alone stands for a module that the engine has left to the plugins. */
  add(module: WalkedModule | string): void {
    if (!this.announce) return
    if (typeof module === 'string') return void this.frontier.push(module)
    this.covered.add(module.id)
    module.leads.forEach((lead, index) => {
      if (typeof lead !== 'string' && !lead?.[0]) this.names.set(module.linkage.imports[index], module.id)
    })
  }

  finish(): void {
    this.announce?.()
    this.announce = undefined
  }
}
