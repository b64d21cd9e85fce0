import type { Environment } from '../../config/environment.ts'
import { stackFrames, type Diagnostic } from '../../log/errors.ts'
import { attributeToPlugin, normalizeLog, toError } from '../../plugin/context.ts'
import { getHookHandler, getSortedPluginsByHook } from '../../plugin/hooks.ts'
import type {
  BundlerLogLevel,
  InputOptions,
  LogHandler,
  LogInput,
  LogOrStringHandler,
  LogPosition,
  MinimalPluginContext,
  Plugin,
  PluginContextMeta,
  RollupError,
  RollupLog,
} from '../../plugin/types.ts'

const RANKS = { debug: 0, info: 1, warn: 2, silent: 3 }

const print: LogOrStringHandler = (level, input) => {
  if (level === 'error') throw toError(input)
  const { message, plugin } = normalizeLog(input)
  console[level](plugin ? `[plugin ${plugin}] ${message}` : message)
}

export interface Logs extends LogHandler {
  /** Whether a level is logged at all. A log that is given as a function is not made otherwise. */
  takes(level: BundlerLogLevel): boolean
}

/** Passes a log through the `onLog` hooks, then to the `onLog` or `onwarn` option. */
export function createLogHandler(
  options: Pick<InputOptions, 'logLevel' | 'onLog' | 'onwarn' | 'checks'>,
  plugins: Plugin[],
  meta: PluginContextMeta,
  environment: Environment | undefined,
): Logs {
  const { logLevel = 'info', onLog, onwarn, checks } = options
  const listeners = getSortedPluginsByHook('onLog', plugins)
  const fallback: LogOrStringHandler = (level, log) =>
    level === 'warn' && onwarn
      ? onwarn(normalizeLog(log), (warning) => print(level, normalizeLog(warning)))
      : print(level, log)

  const takes = (level: BundlerLogLevel) => RANKS[level] >= RANKS[logLevel]
  const pass = (level: BundlerLogLevel, log: RollupLog, skipped: Plugin[]) => {
    const check = log.code?.toLowerCase?.().replace(/_(.)/g, (_, letter: string) => letter.toUpperCase())
    if (!takes(level) || (check && checks?.[check] === false)) return
    for (const plugin of listeners) {
      if (skipped.includes(plugin)) continue
      // What a listener logs keeps its fields, and does not come back to it.
      const relay = (to: BundlerLogLevel) => (input: LogInput) => pass(to, normalizeLog(input), [...skipped, plugin])
      const relays = { debug: relay('debug'), info: relay('info'), warn: relay('warn') }
      const context = { ...minimalContext(plugin, logs, meta, environment), ...relays }
      if (getHookHandler(plugin.onLog).call(context, level, log) === false) return
    }
    if (onLog) onLog(level, log, fallback)
    else fallback(level, log)
  }
  const logs: Logs = Object.assign((level: BundlerLogLevel, log: RollupLog) => pass(level, log, []), { takes })
  return logs
}

/** The module that a hook is working on, and how to place a log in it. */
export interface LogOrigin {
  hook: string
  id: string
  locate?(log: RollupLog, position: LogPosition): void
}

export function minimalContext(
  plugin: Plugin,
  log: Logs,
  meta: PluginContextMeta,
  environment: Environment | undefined,
  origin?: LogOrigin,
): MinimalPluginContext {
  const sign = <Log extends RollupLog>(
    entry: Log,
    code: Parameters<typeof attributeToPlugin>[1],
    position?: LogPosition,
  ) => {
    if (position != null) origin?.locate?.(entry, position)
    return attributeToPlugin(entry, code, { plugin: plugin.name, hook: origin?.hook, id: origin?.id })
  }
  const logAt = (level: BundlerLogLevel) => (input: LogInput, position?: LogPosition) => {
    if (log.takes(level))
      log(level, sign(normalizeLog(input), level === 'warn' ? 'PLUGIN_WARNING' : 'PLUGIN_LOG', position))
  }
  return {
    meta,
    pluginName: plugin.name,
    environment: environment as Environment,
    debug: logAt('debug'),
    info: logAt('info'),
    warn: logAt('warn'),
    error(error, position?: LogPosition) {
      throw sign(toError(error), 'PLUGIN_ERROR', position)
    },
  }
}

export function logFromDiagnostic(diagnostic: Diagnostic & { exporter?: string | null }): RollupLog {
  const { code, message, id, loc, frame, help, exporter } = diagnostic
  return {
    code,
    message: help ? `${message}\n${help}` : message,
    ...(id && { id }),
    ...(loc && { loc: { file: id ?? undefined, ...loc } }),
    ...(frame && { frame }),
    ...(exporter && { exporter }),
  }
}

const MAX_SHOWN = 5

function describe({ message, plugin, id, loc }: RollupError): string {
  const file = loc?.file ?? id
  const place = file && loc ? `${file}:${loc.line}:${loc.column}` : file
  return `${plugin ? `[plugin ${plugin}] ` : ''}${message}${place && !message.includes(place) ? ` (${place})` : ''}`
}

/** One error with the fields of the first. Its message stands alone, and `errors` holds them all as they were. */
export function combineErrors(all: (Error & RollupError)[]): Error {
  const errors = [...new Set(all)]
  const [first, ...others] = errors
  const more = others.slice(0, MAX_SHOWN - 1).map((error) => [describe(error), error.frame].filter(Boolean).join('\n'))
  if (others.length > more.length) more.push(`... and ${others.length - more.length} more`)
  const message = [describe(first), ...more].join('\n\n').replaceAll('\0', '\\0')
  const combined = Object.assign(new Error(message, 'cause' in first ? { cause: first.cause } : {}), first, { message })
  combined.stack = `${first.name}: ${message}\n${stackFrames(first.stack)}`
  return Object.defineProperty(combined, 'errors', { value: errors, writable: true, configurable: true })
}
