import { colors } from './colors.ts'

/** Lines count from 1 and UTF-16 columns from 0. */
export interface Position {
  line: number
  column: number
}

/** What the engine reports: `vivace_source::Diagnostic`. */
export interface Diagnostic {
  severity: 'error' | 'warning'
  code: string
  message: string
  id?: string | null
  loc?: Position | null
  frame?: string | null
  help?: string | null
}

/** The fields that the terminal, the overlay and plugins read on an error. */
export interface ErrorDetails {
  code?: string
  id?: string
  loc?: Position & { file?: string }
  frame?: string
  plugin?: string
  cause?: unknown
}

export type CodedError = Error & ErrorDetails & { errors?: CodedError[] }

const ownErrors = new WeakSet<object>()

export function codedError(code: string, message: string, details: ErrorDetails = {}): CodedError {
  const error = Object.assign(new Error(message), { code }, details)
  Error.captureStackTrace(error, codedError)
  ownErrors.add(error)
  return error
}

/** Whether Vivace raised the error. Its code is then one of docs/errors.md, whichever hook it passes through. */
export function isOwnError(error: object): boolean {
  // A nested build, such as a worker's, fails with a summary that has the fields of its first error.
  const { code, errors } = error as CodedError
  const first = errors?.[0]
  return ownErrors.has(error) || (first !== undefined && ownErrors.has(first) && first.code === code)
}

/** The message behind its code, as the terminal and the overlay show it. */
export function labelledMessage({ code, message }: { code?: unknown; message: string }): string {
  return typeof code === 'string' && !message.includes(code) ? `[${code}] ${message}` : message
}

export function positionAt(source: string, offset: number): Position {
  const lines = source.slice(0, offset).split('\n')
  return { line: lines.length, column: lines.at(-1)!.length }
}

const CONTEXT_LINES = 2
const FRAME_WIDTH = 120
/** As in Vite's frames, which people keep in snapshots. */
const GUTTER_WIDTH = 3

/** The lines around a place, with a caret under it. Long lines are cut to the part around the caret. */
export function codeFrame(source: string, start: number | Position = 0, end?: number | Position): string {
  const locate = (place: number | Position) => (typeof place === 'number' ? positionAt(source, place) : place)
  const from = locate(start)
  const to = end === undefined ? from : locate(end)
  const lines = source.split(/\r?\n/)
  const last = Math.min(from.line + CONTEXT_LINES, lines.length)
  const width = Math.max(String(last).length, GUTTER_WIDTH)
  const skipped = from.column < FRAME_WIDTH - 20 ? 0 : from.column - FRAME_WIDTH / 2
  const rows: string[] = []
  for (let line = Math.max(from.line - CONTEXT_LINES, 1); line <= last; line++) {
    // Control characters in a file must not reach the terminal.
    const text = lines[line - 1].slice(skipped, skipped + FRAME_WIDTH).replace(/[^\P{Cc}\t]/gu, ' ')
    rows.push(`${String(line).padEnd(width)}|  ${text}`.trimEnd())
    if (line !== from.line) continue
    const indent = text.slice(0, from.column - skipped).replace(/[^\t]/g, ' ')
    const length = Math.min(to.line === from.line ? to.column - from.column : Infinity, text.length - indent.length)
    rows.push(`${' '.repeat(width)}|  ${indent}${'^'.repeat(Math.max(length, 1))}`)
  }
  return rows.join('\n')
}

/** The fields of an error that point at a place in `source`, the text of `file`. */
export function placeIn(file: string, source: string, place: number | Position): ErrorDetails & { loc: Position } {
  const position = typeof place === 'number' ? positionAt(source, place) : place
  return { id: file, loc: { file, ...position }, frame: codeFrame(source, position) }
}

function placeOf({ id, loc }: Pick<Diagnostic, 'id' | 'loc'>): string {
  return `${id}${loc ? `:${loc.line}:${loc.column}` : ''}`
}

/** A diagnostic as text that stands alone: message, place, frame and advice. */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { code, message, id, frame, help } = diagnostic
  return [`[${code}] ${message}`, id && `  at ${placeOf(diagnostic)}`, frame, help].filter(Boolean).join('\n')
}

export function errorFromDiagnostic(diagnostic: Diagnostic): CodedError {
  const { code, message, id, loc, frame, help } = diagnostic
  const details: ErrorDetails = {}
  if (id) details.id = id
  if (loc) details.loc = { file: id ?? undefined, line: loc.line, column: loc.column }
  if (frame) details.frame = frame
  // Callers that print only the message still have to learn the place.
  const place = id && !message.includes(id) ? ` (${placeOf(diagnostic)})` : ''
  return codedError(code, `${message}${place}${help ? `\n${help}` : ''}`, details)
}

const MAX_SHOWN = 5

/** One error with the fields of the first diagnostic. `errors` holds them all. */
export function errorFromDiagnostics(diagnostics: readonly Diagnostic[]): CodedError {
  const failures = diagnostics.filter(({ severity }) => severity !== 'warning')
  const [first, ...others] = failures.length > 0 ? failures : diagnostics
  const error = errorFromDiagnostic(first)
  const more = others.slice(0, MAX_SHOWN - 1).map(formatDiagnostic)
  if (others.length > more.length) more.push(`... and ${others.length - more.length} more`)
  error.message = [error.message, ...more].join('\n\n')
  error.stack = `Error: ${error.message}\n${stackFrames(error.stack)}`
  const errors = [first, ...others].map(errorFromDiagnostic)
  return Object.defineProperty(error, 'errors', { value: errors, writable: true, configurable: true })
}

/** The `at ...` lines of a stack, without the message. */
export function stackFrames(stack = ''): string {
  return stack
    .split('\n')
    .filter((line) => /^\s{4}at /.test(line))
    .join('\n')
}

/** Adds an error's plugin, place, frame and stack below the `lines` that the caller has written. */
export function buildErrorMessage(
  error: ErrorDetails & { message?: string; stack?: string },
  lines: string[] = [],
  includeStack = true,
): string {
  const indent = (text: string) => text.replace(/^/gm, '  ')
  const all = [...lines]
  if (error.plugin) all.push(`  Plugin: ${colors.magenta(error.plugin)}`)
  if (error.id) all.push(`  File: ${colors.cyan(placeOf(error))}`)
  if (error.frame) all.push(colors.yellow(indent(error.frame)))
  if (includeStack && error.stack) all.push(indent(stackFrames(error.stack)))
  return all.join('\n')
}
