import type { EnvironmentModuleNode } from '../graph/node.ts'
import type { TransformResult } from '../types.ts'

/** A page asks for its next module a moment after it has received the last. */
const QUIET_TIME = 50

/** The transforms that are running. */
export class RequestsInFlight {
  private readonly running = new Map<EnvironmentModuleNode, { revision: number; result: Promise<TransformResult> }>()
  private readonly ignoredIds = new Set<string>()
  private holds = 0
  private firstIdle: Promise<void> | undefined
  private announceIdle: (() => void) | undefined
  private timer: NodeJS.Timeout | undefined

  has(node: EnvironmentModuleNode): boolean {
    return this.running.get(node)?.revision === node._revision
  }

  share(node: EnvironmentModuleNode, start: () => Promise<TransformResult>): Promise<TransformResult> {
    if (this.has(node)) return this.running.get(node)!.result
    // It starts a tick later, so that a hook which asks for its own module finds this run.
    const run = { revision: node._revision, result: Promise.resolve().then(start) }
    this.running.set(node, run)
    const forget = () => {
      if (this.running.get(node) === run) this.running.delete(node)
      if (this.announceIdle) this.watchForIdle()
    }
    run.result.then(forget, forget)
    return run.result
  }

  /** Counts other work as running, until the function that it gives is called. */
  hold(): () => void {
    this.holds++
    return () => {
      this.holds--
      if (this.announceIdle) this.watchForIdle()
    }
  }

  /** Settles at the first quiet moment. A hook that waits for it names its own module, which is then not counted. */
  whenIdle(ignoredId?: string): Promise<void> {
    this.firstIdle ??= new Promise((resolve) => (this.announceIdle = resolve))
    if (this.announceIdle) {
      if (ignoredId) this.ignoredIds.add(ignoredId)
      this.watchForIdle()
    }
    return this.firstIdle
  }

  /** Releases those who wait for a quiet moment, then waits for every transform to end. */
  async drain(): Promise<void> {
    void this.whenIdle()
    this.finishWaiting()
    while (this.running.size > 0) await Promise.allSettled([...this.running.values()].map(({ result }) => result))
  }

  private isIdle(): boolean {
    if (this.holds > 0 || this.running.size > this.ignoredIds.size) return false
    return [...this.running.keys()].every(({ id }) => this.ignoredIds.has(id!))
  }

  private watchForIdle(): void {
    clearTimeout(this.timer)
    if (this.isIdle()) this.timer = setTimeout(() => this.isIdle() && this.finishWaiting(), QUIET_TIME)
  }

  private finishWaiting(): void {
    clearTimeout(this.timer)
    this.announceIdle?.()
    this.announceIdle = undefined
  }
}
