// The messages of the hot-update wire protocol.

/** A value whose type only the user's code knows. */
// oxlint-disable-next-line typescript/no-explicit-any -- that code reads it without a cast
export type UserValue = any

export interface ConnectedPayload {
  type: 'connected'
}

export interface PingPayload {
  type: 'ping'
}

/** One boundary that takes a new version of one module. */
export interface Update {
  type: 'js-update' | 'css-update'
  /** URL of the module whose `accept` callback runs. */
  path: string
  /** URL of the module to load again. */
  acceptedPath: string
  timestamp: number
  /** The URL is not a script's, so it needs `?import` to be served as one. */
  explicitImportRequired?: boolean
  /** A failure to apply it may come from the order of a cycle, which only a reload restores. */
  isWithinCircularImport?: boolean
  /** The module whose `hot.invalidate()` began this round. */
  firstInvalidatedBy?: string
  invalidates?: string[]
}

export interface UpdatePayload {
  type: 'update'
  updates: Update[]
}

/** Names modules that nothing imports any more. */
export interface PrunePayload {
  type: 'prune'
  paths: string[]
}

export interface FullReloadPayload {
  type: 'full-reload'
  /** With an HTML path, only that page reloads. */
  path?: string
  triggeredBy?: string
}

export interface CustomPayload {
  type: 'custom'
  event: string
  data?: UserValue
}

export interface ErrorPayload {
  type: 'error'
  err: {
    message: string
    stack: string
    /** A stable name for the kind of error, such as `PARSE_ERROR`. */
    code?: string
    id?: string
    loc?: { file?: string; line: number; column: number }
    frame?: string
    plugin?: string
    pluginCode?: string
    [field: string]: UserValue
  }
}

export type HotPayload =
  | ConnectedPayload
  | CustomPayload
  | ErrorPayload
  | FullReloadPayload
  | PingPayload
  | PrunePayload
  | UpdatePayload

/** @deprecated Now `HotPayload`. */
export type HMRPayload = HotPayload
