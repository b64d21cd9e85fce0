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

/** Passes a log through the `onLog` hooks, then to the `onLog` or `onwarn` option. */
export function createLogHandler(
  options: Pick<InputOptions, 'logLevel' | 'onLog' | 'onwarn' | 'checks'>,
  plugins: Plugin[],
  meta: PluginContextMeta,
  environment: Environment | undefined,
): LogHandler {
  const { logLevel = 'info', onLog, onwarn, checks } = options
  const listeners = getSortedPluginsByHook('onLog', plugins)
  const fallback: LogOrStringHandler = (level, log) =>
    level === 'warn' && onwarn ? onwarn(normalizeLog(log), (warning) => print(level, normalizeLog(warning))) : print(level, log)

  const pass = (level: BundlerLogLevel, log: RollupLog, skipped: Plugin[]) => {
    const check = log.code?.toLowerCase?.().replace(/_(.)/g, (_, letter: string) => letter.toUpperCase())
    if (RANKS[level] < RANKS[logLevel] || (check && checks?.[check] === false)) return
    for (const plugin of listeners) {
      if (skipped.includes(plugin)) continue
      // What a listener logs keeps its fields, and does not come back to it.
      const relay = (to: BundlerLogLevel) => (input: LogInput) => pass(to, normalizeLog(input), [...skipped, plugin])
      const relays = { debug: relay('debug'), info: relay('info'), warn: relay('warn') }
      const context = { ...minimalContext(plugin, print, meta, environment), ...relays }
      if (getHookHandler(plugin.onLog).call(context, level, log) === false) return
    }
    if (onLog) onLog(level, log, fallback)
    else fallback(level, log)
  }
  return (level, log) => pass(level, log, [])
}

/** The module that a hook is working on, and how to place a log in it. */
export interface LogOrigin {
  hook: string
  id: string
  locate?(log: RollupLog, position: LogPosition): void
}

export function minimalContext(
  plugin: Plugin,
  log: LogHandler,
  meta: PluginContextMeta,
  environment: Environment | undefined,
  origin?: LogOrigin,
): MinimalPluginContext {
  const sign = <Log extends RollupLog>(entry: Log, code: Parameters<typeof attributeToPlugin>[1], position?: LogPosition) => {
    if (position != null) origin?.locate?.(entry, position)
    return attributeToPlugin(entry, code, { plugin: plugin.name, hook: origin?.hook, id: origin?.id })
  }
  return {
    meta,
    environment: environment as Environment,
    debug: (input, position?: LogPosition) => log('debug', sign(normalizeLog(input), 'PLUGIN_LOG', position)),
    info: (input, position?: LogPosition) => log('info', sign(normalizeLog(input), 'PLUGIN_LOG', position)),
    warn: (input, position?: LogPosition) => log('warn', sign(normalizeLog(input), 'PLUGIN_WARNING', position)),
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
  const message = [describe(first), ...more].join('\n\n')
  const combined = Object.assign(new Error(message, 'cause' in first ? { cause: first.cause } : {}), first, { message })
  combined.stack = `${first.name}: ${message}\n${stackFrames(first.stack)}`
  return Object.defineProperty(combined, 'errors', { value: errors, writable: true, configurable: true })
}
