import type { ForwardConsolePayload } from '../../../types/customEvent.js'
import type { ClientSettings } from './settings.ts'

/** Copies uncaught errors and the chosen levels of the console to the server's terminal. */
export function forwardConsole(
  { unhandledErrors, logLevels }: ClientSettings['forwardConsole'],
  send: (payload: ForwardConsolePayload) => void,
): void {
  const methods = console as unknown as Record<string, ((...values: unknown[]) => void) | undefined>
  for (const level of logLevels) {
    const original = methods[level]
    if (typeof original !== 'function') continue
    methods[level] = (...values) => {
      original.apply(console, values)
      send({ type: 'log', data: { level, message: format(values) } })
    }
  }
  if (!unhandledErrors || !('window' in globalThis)) return
  const report = (type: 'error' | 'unhandled-rejection', thrown: unknown) => {
    const { name = 'Unknown Error', message = describe(thrown), stack } = Object(thrown) as Partial<Error>
    send({ type, data: { name, message, stack } })
  }
  addEventListener('error', (event) => report('error', event.error ?? new Error(event.message)))
  addEventListener('unhandledrejection', (event) => report('unhandled-rejection', event.reason))
}

/** Follows the console's `%` placeholders. */
function format([first, ...rest]: unknown[]): string {
  if (typeof first !== 'string') return [first, ...rest].map(describe).join(' ')
  const text = first.replace(/%([sdifoOjc%])/g, (whole, kind: string) => {
    if (kind === '%' || rest.length === 0) return kind === '%' ? '%' : whole
    const value = rest.shift()
    if (kind === 'c') return ''
    if (typeof value === 'bigint' || !'dif'.includes(kind)) return describe(value)
    return String(kind === 'i' ? Number.parseInt(String(value), 10) : Number.parseFloat(String(value)))
  })
  return [text, ...rest.map(describe)].join(' ')
}

function describe(value: unknown): string {
  if (typeof value === 'function') return value.name ? `[Function: ${value.name}]` : '[Function]'
  if (typeof value === 'bigint') return `${value}n`
  if (value instanceof Error) return value.stack ?? `${value.name}: ${value.message}`
  if (typeof value !== 'object' || value === null) return String(value)
  const seen = new Set<object>()
  const replace = (_key: string, member: unknown) => {
    if (member instanceof Error) return { name: member.name, message: member.message, stack: member.stack }
    if (typeof member === 'bigint' || typeof member === 'function') return describe(member)
    if (typeof member !== 'object' || member === null) return member
    return seen.size < seen.add(member).size ? member : '[Circular]'
  }
  try {
    return JSON.stringify(value, replace)
  } catch {
    return Object.prototype.toString.call(value)
  }
}
