import type { UserValue } from './hmrPayload.js'
import type { CustomEventName, InferCustomEventPayload } from './customEvent.js'

export type ModuleNamespace = { [Symbol.toStringTag]: 'Module' } & Record<string, UserValue>

/** A module's new version, or `undefined` if it failed to load or was not part of the update. */
type Updated = ModuleNamespace | undefined
type Listener<Name extends string> = (data: InferCustomEventPayload<Name>) => void

/** The type of `import.meta.hot`. */
export interface ViteHotContext {
  /** Kept from one version of the module to the next. */
  readonly data: UserValue

  /** Takes updates of this module, so that its importers do not run again. */
  accept(onUpdate?: (updated: Updated) => void): void
  /** Takes updates of direct dependencies, named by string literals. */
  accept(dependency: string, onUpdate?: (updated: Updated) => void): void
  accept(dependencies: readonly string[], onUpdate?: (updated: Updated[]) => void): void
  /** Takes updates for importers that use only these exports. */
  acceptExports(names: string | readonly string[], onUpdate?: (updated: Updated) => void): void
  /** Passes an accepted update on to the importers. */
  invalidate(reason?: string): void

  /** Runs before this version is replaced. */
  dispose(cleanUp: (data: UserValue) => void): void
  /** Runs when nothing imports the module any more. */
  prune(cleanUp: (data: UserValue) => void): void

  on<Name extends CustomEventName>(event: Name, listener: Listener<Name>): void
  off<Name extends CustomEventName>(event: Name, listener: Listener<Name>): void
  send<Name extends CustomEventName>(event: Name, data?: InferCustomEventPayload<Name>): void
}
