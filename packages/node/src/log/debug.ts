import { formatWithOptions } from 'node:util'
import { colors } from './colors.ts'

export type Debugger = (message: unknown, ...details: unknown[]) => void

function isEnabled(channel: string): boolean {
  const patterns = process.env.DEBUG?.split(/[\s,]+/) ?? []
  const matches = (pattern: string) =>
    pattern.endsWith('*') ? channel.startsWith(pattern.slice(0, -1)) : pattern === channel
  return patterns.some(matches) && !patterns.some((pattern) => pattern[0] === '-' && matches(pattern.slice(1)))
}

/** Gives nothing unless `DEBUG` names the channel, so that `debug?.(...)` does not even build its message. */
export function createDebugger(channel: `vite:${string}`): Debugger | undefined {
  if (!isEnabled(channel)) return undefined
  const filter = process.env.VITE_DEBUG_FILTER
  let last = performance.now()
  return (...parts) => {
    const text = formatWithOptions({ depth: 5 }, ...parts)
    if (filter && !text.includes(filter)) return
    const now = performance.now()
    process.stderr.write(`${colors.magenta(channel)} ${text} ${colors.dim(`+${Math.round(now - last)}ms`)}\n`)
    last = now
  }
}
