export type BundlerLogLevel = 'warn' | 'info' | 'debug'
export type LogLevelOption = BundlerLogLevel | 'silent'

export interface RollupLog {
  message: string
  code?: string
  /** What the plugin passed as `code`. */
  pluginCode?: unknown
  plugin?: string
  hook?: string
  id?: string
  ids?: string[]
  names?: string[]
  binding?: string
  exporter?: string
  reexporter?: string
  /** Lines count from 1, columns from 0. */
  loc?: { file?: string; line: number; column: number }
  pos?: number
  frame?: string
  stack?: string
  url?: string
  cause?: unknown
  // oxlint-disable-next-line no-explicit-any -- plugins put and read what they like here
  meta?: any
}

export interface RollupError extends RollupLog {
  name?: string
  watchFiles?: string[]
}

export type RolldownLog = RollupLog
export type RolldownError = RollupError
export type LogInput = RollupLog | string | (() => RollupLog | string)
/** An offset into the code that the hook was given, or a line and column in it. */
export type LogPosition = number | { line: number; column: number }
export type LoggingFunction = (log: LogInput) => void
export type LogHandler = (level: BundlerLogLevel, log: RollupLog) => void
export type LogOrStringHandler = (level: BundlerLogLevel | 'error', log: RollupLog | string) => void
export type LogHandlerWithDefault = (level: BundlerLogLevel, log: RollupLog, next: LogOrStringHandler) => void
export type WarningHandlerWithDefault = (warning: RollupLog, next: LoggingFunction) => void
