// The bundler's logs on their way to the user's handlers and the logger.
import { colors } from '../log/colors.ts'
import { buildErrorMessage, codedError, labelledMessage } from '../log/errors.ts'
import { normalizeLog, toError } from '../plugin/context.ts'
import type { BundlerLogLevel, LogOrStringHandler, RollupLog } from '../plugin/types.ts'
import type { BuildEnvironment } from './environment.ts'

/** Common in packages, and harmless. */
const NOISE = new Set(['CIRCULAR_DEPENDENCY', 'THIS_IS_UNDEFINED'])

export function onBundlerLog(environment: BuildEnvironment, level: BundlerLogLevel, log: RollupLog): void {
  const { onLog, onwarn } = environment.config.build.rolldownOptions
  const toLogger: LogOrStringHandler = (to, input) => print(environment, to, normalizeLog(input))
  const toOnwarn: LogOrStringHandler = (to, input) => {
    if (to === 'warn' && onwarn) onwarn(normalizeLog(input), (warning) => toLogger(to, normalizeLog(warning)))
    else toLogger(to, input)
  }
  if (onLog) onLog(level, log, toOnwarn)
  else toOnwarn(level, log)
}

function print({ logger }: BuildEnvironment, level: BundlerLogLevel | 'error', log: RollupLog): void {
  const { code, id, loc, frame, plugin } = log
  if (code === 'UNRESOLVED_IMPORT') {
    const lines = [
      `Failed to resolve import "${log.exporter}" from "${id}".`,
      ...log.message.split('\n').slice(1),
      'If it is there at run time, list it in `build.rolldownOptions.external`.',
    ]
    throw codedError(code, lines.join('\n'), { id, loc, frame })
  }
  if (level === 'error') throw toError(log)
  if (level === 'debug' || NOISE.has(code ?? '')) return
  const message = plugin ? `[plugin ${plugin}] ${log.message}` : labelledMessage(log)
  if (level === 'info') return logger.info(message)
  logger.warn(buildErrorMessage({ id: loc || frame ? id : undefined, loc, frame }, [colors.yellow(message)]))
}
