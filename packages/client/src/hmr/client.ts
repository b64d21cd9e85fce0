import type { InferCustomEventPayload } from '../../../../types/customEvent.js'
import type { HotPayload, Update } from '../../../../types/hmrPayload.js'
import type { ModuleNamespace } from '../../../../types/hot.js'

export interface HMRLogger {
  error(message: string | Error): void
  debug(...parts: unknown[]): void
}

export interface Acceptance {
  deps: string[]
  fn(modules: (ModuleNamespace | undefined)[]): void
}

export type CleanUp = (data: Record<string, unknown>) => void | Promise<void>
export type EventListener = (data: never) => unknown

/** Holds what modules registered through `import.meta.hot`, and applies updates. It runs in browsers and runners. */
export class HMRClient {
  readonly hotModulesMap = new Map<string, { id: string; callbacks: Acceptance[] }>()
  readonly disposeMap = new Map<string, CleanUp>()
  readonly pruneMap = new Map<string, CleanUp>()
  readonly dataMap = new Map<string, Record<string, unknown>>()
  readonly customListenersMap = new Map<string, EventListener[]>()
  /** For each module, the listeners to drop when it runs again. */
  readonly ctxToListenersMap = new Map<string, [event: string, listener: EventListener][]>()
  currentFirstInvalidatedBy: string | undefined

  readonly logger: HMRLogger
  readonly #transport: { send(payload: HotPayload): Promise<void> }
  readonly #load: (update: Update) => Promise<ModuleNamespace>
  #batch: { loads: Promise<(() => void) | undefined>[]; applied: Promise<void> } | undefined

  constructor(
    logger: HMRLogger,
    transport: { send(payload: HotPayload): Promise<void> },
    importUpdatedModule: (update: Update) => Promise<ModuleNamespace>,
  ) {
    this.logger = logger
    this.#transport = transport
    this.#load = importUpdatedModule
  }

  send(payload: HotPayload): void {
    this.#transport.send(payload).catch((error: Error) => this.logger.error(error))
  }

  async notifyListeners<Name extends string>(event: Name, data: InferCustomEventPayload<Name>): Promise<void> {
    const listeners = this.customListenersMap.get(event) ?? []
    await Promise.allSettled(listeners.map((listener) => listener(data as never)))
  }

  removeListener(event: string, listener: EventListener): void {
    const rest = this.customListenersMap.get(event)?.filter((other) => other !== listener)
    if (rest?.length) this.customListenersMap.set(event, rest)
    else this.customListenersMap.delete(event)
  }

  clear(): void {
    const { hotModulesMap, disposeMap, pruneMap, dataMap, customListenersMap, ctxToListenersMap } = this
    for (const map of [hotModulesMap, disposeMap, pruneMap, dataMap, customListenersMap, ctxToListenersMap]) map.clear()
  }

  async prunePaths(paths: string[]): Promise<void> {
    for (const cleanUps of [this.disposeMap, this.pruneMap]) {
      await Promise.all(paths.map((path) => cleanUps.get(path)?.(this.dataMap.get(path)!)))
    }
    // A module that comes back starts afresh.
    for (const path of paths) if (this.dataMap.has(path)) this.dataMap.set(path, {})
  }

  /** Updates queued in one tick load in parallel, and their callbacks run in the order they were queued. */
  queueUpdate(update: Update): Promise<void> {
    const loading = this.#prepare(update)
    this.#batch ??= { loads: [], applied: Promise.resolve().then(() => this.#applyBatch()) }
    this.#batch.loads.push(loading)
    return this.#batch.applied
  }

  async #applyBatch(): Promise<void> {
    const { loads } = this.#batch!
    this.#batch = undefined
    for (const apply of await Promise.all(loads)) apply?.()
  }

  async #prepare(update: Update): Promise<(() => void) | undefined> {
    const { path, acceptedPath } = update
    // A boundary that this client never ran, such as a lazy route's, has nothing to update.
    const boundary = this.hotModulesMap.get(path)
    if (!boundary) return undefined

    // Running the module again replaces its callbacks, and the old ones are due.
    const due = boundary.callbacks.filter(({ deps }) => deps.includes(acceptedPath))
    let fresh: ModuleNamespace | undefined
    if (path === acceptedPath || due.length > 0) {
      await this.disposeMap.get(acceptedPath)?.(this.dataMap.get(acceptedPath)!)
      fresh = await this.#load(update).catch((error: unknown) => this.#reportFailure(error, acceptedPath))
    }

    return () => {
      this.currentFirstInvalidatedBy = update.firstInvalidatedBy
      try {
        for (const { deps, fn } of due) fn(deps.map((dep) => (dep === acceptedPath ? fresh : undefined)))
      } finally {
        this.currentFirstInvalidatedBy = undefined
      }
      this.logger.debug(`hot updated: ${path === acceptedPath ? path : `${acceptedPath} via ${path}`}`)
    }
  }

  #reportFailure(error: unknown, path: string): undefined {
    // The browser has already printed a failed request.
    if (!(error instanceof Error && error.message.includes('fetch'))) this.logger.error(error as Error)
    this.logger.error(`Failed to reload ${path}. Look above for a syntax error or an import that does not exist.`)
    return undefined
  }
}
