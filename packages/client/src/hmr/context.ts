import type { InferCustomEventPayload } from '../../../../types/customEvent.js'
import type { ModuleNamespace, ViteHotContext } from '../../../../types/hot.js'
import type { Acceptance, CleanUp, EventListener, HMRClient } from './client.ts'

type Callback = (updated: never) => void

/** `import.meta.hot` for one run of one module. */
export class HMRContext implements ViteHotContext {
  private readonly client: HMRClient
  private readonly path: string

  constructor(client: HMRClient, ownerPath: string) {
    this.client = client
    this.path = ownerPath
    if (!client.dataMap.has(ownerPath)) {
      client.dataMap.set(ownerPath, {})
      return
    }
    // The module has run before, and what that run registered is stale.
    const boundary = client.hotModulesMap.get(ownerPath)
    if (boundary) boundary.callbacks = []
    for (const [event, listener] of client.ctxToListenersMap.get(ownerPath) ?? [])
      client.removeListener(event, listener)
    client.ctxToListenersMap.delete(ownerPath)
  }

  get data(): Record<string, unknown> {
    return this.client.dataMap.get(this.path)!
  }

  accept(target?: string | readonly string[] | Callback, callback?: Callback): void {
    if (!target || typeof target === 'function') this.acceptOne(this.path, (target as Callback) || undefined)
    else if (typeof target === 'string') this.acceptOne(target, callback)
    else if (Array.isArray(target)) this.register({ deps: target, fn: (modules) => callback?.(modules as never) })
    else throw new Error('hot.accept() takes a callback, a path or an array of paths.')
  }

  /** The names matter only to the server, which reads them from the source. */
  acceptExports(_names: string | readonly string[], callback?: (updated: ModuleNamespace | undefined) => void): void {
    this.acceptOne(this.path, callback)
  }

  dispose(cleanUp: CleanUp): void {
    this.client.disposeMap.set(this.path, cleanUp)
  }

  prune(cleanUp: CleanUp): void {
    this.client.pruneMap.set(this.path, cleanUp)
  }

  /** Does nothing; old code still calls it. */
  decline(): void {}

  invalidate(message?: string): void {
    const { client, path } = this
    const data = { path, message, firstInvalidatedBy: client.currentFirstInvalidatedBy ?? path }
    void client.notifyListeners('vite:invalidate', data)
    this.send('vite:invalidate', data)
    client.logger.debug(`invalidate ${path}${message ? `: ${message}` : ''}`)
  }

  on<Name extends string>(event: Name, listener: (data: InferCustomEventPayload<Name>) => void): void {
    const { customListenersMap: all, ctxToListenersMap: own } = this.client
    // Every Vue component listens to one event, so the list is not copied.
    if (!all.get(event)?.push(listener as EventListener)) all.set(event, [listener as EventListener])
    own.set(this.path, [...(own.get(this.path) ?? []), [event, listener as EventListener]])
  }

  off<Name extends string>(event: Name, listener: (data: InferCustomEventPayload<Name>) => void): void {
    const own = this.client.ctxToListenersMap
    this.client.removeListener(event, listener as EventListener)
    own.set(
      this.path,
      (own.get(this.path) ?? []).filter((entry) => entry[0] !== event || entry[1] !== listener),
    )
  }

  send<Name extends string>(event: Name, data?: InferCustomEventPayload<Name>): void {
    this.client.send({ type: 'custom', event, data })
  }

  private acceptOne(dep: string, callback: Callback | undefined): void {
    this.register({ deps: [dep], fn: (modules) => callback?.(modules[0] as never) })
  }

  private register(acceptance: Acceptance): void {
    const boundary = this.client.hotModulesMap.get(this.path)
    if (boundary) boundary.callbacks.push(acceptance)
    else this.client.hotModulesMap.set(this.path, { id: this.path, callbacks: [acceptance] })
  }
}
