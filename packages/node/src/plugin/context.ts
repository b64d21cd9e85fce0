import { codeFrame, isOwnError, positionAt } from '../log/errors.ts'
import { rolldownVersion, rollupVersion, version } from '../version.ts'
import type { LogInput, LogPosition, PluginContextMeta, RollupError, RollupLog } from './types.ts'

/** Plugins choose their code paths by these, so they are those of the Vite that we stand in for. */
export function createPluginMeta(watchMode: boolean): PluginContextMeta {
  return { viteVersion: version, rolldownVersion, rollupVersion, watchMode }
}

/** Any form that `this.warn` accepts, as an object that may be changed. */
export function normalizeLog(input: LogInput): RollupLog {
  const log = typeof input === 'function' ? input() : input
  if (typeof log === 'string') return { message: log }
  return log instanceof Error ? log : { ...log }
}

/** Whatever a hook threw, as an `Error` that keeps its fields. */
export function toError(thrown: unknown): Error & RollupError {
  if (thrown instanceof Error && Object.isExtensible(thrown)) return thrown
  if (typeof thrown !== 'object' || thrown === null) return new Error(String(thrown))
  const { message = JSON.stringify(thrown) } = thrown as Partial<RollupError>
  return Object.assign(new Error(message), thrown)
}

/** Gives a log the line, column and frame of a position in the code that a `transform` hook was given. */
export function locateLog(log: RollupLog, position: LogPosition, id: string, code: string): void {
  if (typeof position === 'number') log.pos = position
  const { line, column } = typeof position === 'number' ? positionAt(code, position) : position
  log.loc = { file: id, line, column }
  log.frame ??= codeFrame(code, log.loc)
}

/** Says which plugin a log or an error came from. The plugin's own `code` moves to `pluginCode`. */
export function attributeToPlugin<Log extends RollupLog>(
  log: Log,
  code: 'PLUGIN_ERROR' | 'PLUGIN_WARNING' | 'PLUGIN_LOG',
  origin: { plugin: string; hook?: string; id?: string },
): Log {
  // An error that passes through `this.resolve` or `this.load` stays with the plugin that raised it.
  if (log.plugin && (log.code === code || isOwnError(log))) return log
  const isOwn = code === 'PLUGIN_ERROR' && isOwnError(log)
  const fields = {
    ...(!isOwn && log.code != null && log.pluginCode == null && { pluginCode: log.code }),
    ...(origin.hook && { hook: origin.hook }),
    ...(origin.id && !log.id && { id: origin.id }),
    plugin: log.plugin ?? origin.plugin,
    code: isOwn ? log.code : code,
  }
  // Some errors, such as `DOMException`, have `code` as a getter.
  for (const [key, value] of Object.entries(fields)) {
    Reflect.defineProperty(log, key, { value, writable: true, enumerable: true, configurable: true })
  }
  return log
}
