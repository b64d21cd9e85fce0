import { colors } from './colors.ts'

export type LogType = 'error' | 'warn' | 'info'
export type LogLevel = LogType | 'silent'

export interface LogOptions {
  /** Clears the terminal first. */
  clear?: boolean
  /** Starts the line with the time and the logger's prefix. */
  timestamp?: boolean
  /** Shown after the prefix. */
  environment?: string
}

export interface LogErrorOptions extends LogOptions {
  /** Remembered for `hasErrorLogged`. */
  error?: Error | { message: string } | null
}

export interface Logger {
  info(message: string, options?: LogOptions): void
  warn(message: string, options?: LogOptions): void
  warnOnce(message: string, options?: LogOptions): void
  error(message: string, options?: LogErrorOptions): void
  clearScreen(type: LogType): void
  hasErrorLogged(error: Error | { message: string }): boolean
  hasWarned: boolean
}

export interface LoggerOptions {
  prefix?: string
  allowClearScreen?: boolean
  customLogger?: Logger
  console?: Console
}

const RANKS: Record<LogLevel, number> = { silent: 0, error: 1, warn: 2, info: 3 }

const STYLES = {
  info: { method: 'log', paint: colors.cyan },
  warn: { method: 'warn', paint: colors.yellow },
  error: { method: 'error', paint: colors.red },
} as const

/** Shared by all loggers, as the terminal is. */
const lastLine = { key: '', repeats: 0 }

/** Scrolls what was shown out of sight, where erasing would lose it. */
function clearTerminal(output: Console): void {
  output.log('\n'.repeat(Math.max(process.stdout.rows - 2, 0)))
  process.stdout.write('\x1b[1;1H\x1b[0J')
}

export function createLogger(level: LogLevel = 'info', options: LoggerOptions = {}): Logger {
  if (options.customLogger) return options.customLogger
  const { prefix = '[vite]', allowClearScreen = true, console: output = console } = options
  const mayClear = allowClearScreen && process.stdout.isTTY && !process.env.CI
  const shows = (type: LogType) => RANKS[level] >= RANKS[type]
  const seenErrors = new WeakSet<object>()
  const seenWarnings = new Set<string>()

  function print(type: LogType, message: string, { clear, timestamp, environment }: LogOptions = {}): void {
    if (!shows(type)) return
    const { method, paint } = STYLES[type]
    const parts = timestamp ? [colors.dim(new Date().toLocaleTimeString()), paint(colors.bold(prefix))] : []
    if (timestamp && environment) parts.push(environment)
    parts.push(message)
    if (mayClear) {
      const key = `${type} ${message}`
      lastLine.repeats = key === lastLine.key ? lastLine.repeats + 1 : 1
      lastLine.key = key
      if (lastLine.repeats > 1) parts.push(colors.yellow(`(x${lastLine.repeats})`))
      if (clear || lastLine.repeats > 1) clearTerminal(output)
    }
    output[method](parts.length === 1 ? message : parts.join(' '))
  }

  const logger: Logger = {
    hasWarned: false,
    info: (message, details) => print('info', message, details),
    warn(message, details) {
      logger.hasWarned = true
      print('warn', message, details)
    },
    warnOnce(message, details) {
      if (seenWarnings.has(message)) return
      seenWarnings.add(message)
      logger.hasWarned = true
      print('warn', message, details)
    },
    error(message, details) {
      logger.hasWarned = true
      if (details?.error && typeof details.error === 'object') seenErrors.add(details.error)
      print('error', message, details)
    },
    clearScreen(type) {
      if (mayClear && shows(type)) clearTerminal(output)
    },
    hasErrorLogged: (error) => seenErrors.has(error),
  }
  return logger
}
