import type { Scanner } from '../../addon/scan.ts'
import { codedError, errorFromDiagnostic, errorFromDiagnostics } from '../../log/errors.ts'
import { toError } from '../../plugin/context.ts'
import type { Call, Failure, Reply, Resolution, ScanEvent } from './protocol.ts'

interface Waiter {
  resolve(resolution: Resolution | null): void
  reject(error: Error): void
}

/** Milliseconds for which replies are held back during a batch. */
const FLUSH_INTERVAL = 4

/** Milliseconds of work after which the hooks that have begun get to end. */
const YIELD_INTERVAL = 0.1

const microtasksDone = () => new Promise((resolve) => process.nextTick(resolve))

/** Carries requests to the engine, and its calls back to the hooks, for as long as either side has work. */
export class Channel {
  readonly #scanner: Scanner
  readonly #answer: (call: Call, code: string) => Reply | Promise<Reply>
  readonly #waiters = new Map<number, Waiter>()
  readonly #thrown: Error[] = []
  /** The replies that have not crossed yet, in the form that `Scanner.reply` takes. */
  #replies = ''
  #codes: string[] = []
  #requests = 0
  #willFlush = false
  #pump: Promise<void> | undefined
  #resume: (() => void) | undefined
  #crash: Error | undefined

  constructor(scanner: Scanner, answer: (call: Call, code: string) => Reply | Promise<Reply>) {
    this.#scanner = scanner
    this.#answer = answer
  }

  send(request: object): void {
    this.#scanner.request(JSON.stringify(request))
    this.wake()
  }

  /** For whatever may have given the engine new work. */
  wake(): void {
    this.#resume?.()
    this.#pump ??= this.#run()
  }

  ask(request: object): { id: number; answer: Promise<Resolution | null> } {
    const id = this.#requests++
    this.send({ ...request, request: id })
    return { id, answer: new Promise((resolve, reject) => this.#waiters.set(id, { resolve, reject })) }
  }

  async idle(): Promise<void> {
    while (this.#pump) await this.#pump
    if (this.#crash) throw this.#crash
  }

  errorsOf(failure: Failure): Error[] {
    return 'thrown' in failure ? [this.#thrown[failure.thrown]] : failure.diagnostics.map(errorFromDiagnostic)
  }

  async #run(): Promise<void> {
    try {
      do {
        await this.#scanner.wait()
        await this.#runBatch(this.#scanner.takeEvents())
        if (this.#scanner.isResting() && !this.#scanner.isIdle()) await this.#rest()
      } while (!this.#scanner.isIdle())
    } catch (error) {
      this.#fail(toError(error))
    }
    this.#pump = undefined
  }

  /** Waiting for the engine would keep Node busy, and so hide a hook that never settles. */
  async #rest(): Promise<void> {
    await new Promise<void>((resolve) => (this.#resume = resolve))
    this.#resume = undefined
  }

  async #runBatch(events: (string | null)[]): Promise<void> {
    this.#willFlush = true
    let flushedAt = performance.now()
    let yieldedAt = flushedAt
    for (let index = 0; index < events.length; index += 2) {
      this.#dispatch(JSON.parse(events[index]!) as ScanEvent, events[index + 1] ?? '')
      // A hook that awaits nothing slow ends before many more begin, so few modules' trees are alive at once.
      if (performance.now() - yieldedAt < YIELD_INTERVAL) continue
      await microtasksDone()
      yieldedAt = performance.now()
      if (yieldedAt - flushedAt < FLUSH_INTERVAL) continue
      this.#sendReplies()
      flushedAt = yieldedAt
    }
    await microtasksDone()
    this.#flush()
  }

  #dispatch(event: ScanEvent, code: string): void {
    if (event.type === 'call') {
      this.#reply(event, code).catch((error: unknown) => this.#fail(toError(error)))
    } else if (event.type === 'crashed') {
      this.#fail(
        codedError('INTERNAL_ERROR', `The scan failed: ${event.message}\nThis is a fault in Vivace. Please report it.`),
      )
    } else {
      const { request, failure, resolved } = event
      const waiter = this.#waiters.get(request)
      this.#waiters.delete(request)
      if (!failure) waiter?.resolve(resolved)
      else
        waiter?.reject('thrown' in failure ? this.#thrown[failure.thrown] : errorFromDiagnostics(failure.diagnostics))
    }
  }

  async #reply(call: Call & { call: number }, given: string): Promise<void> {
    try {
      const reply = await this.#answer(call, given)
      const { code } = reply
      if (code !== undefined) reply.code = undefined
      const json = JSON.stringify(reply)
      this.#replies += `${call.call} ${code === undefined ? '' : this.#codes.push(code) - 1} ${json}\n`
    } catch (error) {
      this.#replies += `${call.call}  ${JSON.stringify({ thrown: this.#thrown.push(toError(error)) - 1 })}\n`
    }
    if (this.#willFlush) return
    // Hooks that waited for the same thing end together, and one flush does for all.
    this.#willFlush = true
    process.nextTick(() => this.#flush())
  }

  #flush(): void {
    this.#willFlush = false
    this.#sendReplies()
    this.#resume?.()
  }

  #sendReplies(): void {
    if (this.#replies === '') return
    this.#scanner.reply(wellFormed(this.#replies), this.#codes)
    this.#replies = ''
    this.#codes = []
  }

  /** Hooks that wait for an answer are let go, so that the scan can come to rest. */
  #fail(error: Error): void {
    this.#crash ??= error
    for (const waiter of this.#waiters.values()) waiter.reject(error)
    this.#waiters.clear()
  }
}

/** `JSON.stringify` writes half a surrogate pair as an escape, which has no UTF-8 form. */
function wellFormed(json: string): string {
  if (!json.includes('\\ud')) return json
  return json.replace(/\\(?:ud[89a-f][\da-f]{2}|.)/g, (escape) => (escape.length > 2 ? '\\ufffd' : escape))
}
