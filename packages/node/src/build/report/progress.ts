// One line at the foot of a terminal, which whatever prints next removes.
import { colors } from '../../log/colors.ts'

const WIDTH = 20
let isShown = false

export const isTerminal = (): boolean => Boolean(process.stdout.isTTY) && !process.env.CI

export function showProgress(fraction: number, label: string): void {
  const filled = Math.round(Math.min(fraction, 1) * WIDTH)
  const text = label.slice(0, Math.max((process.stdout.columns || 80) - WIDTH - 2, 0))
  // The cursor goes back to the start, so that a plugin's own message overwrites the bar.
  process.stdout.write(`\x1b[2K${colors.cyan('█'.repeat(filled))}${colors.dim('░'.repeat(WIDTH - filled))} ${text}\r`)
  isShown = true
}

export function clearProgress(): void {
  if (isShown) process.stdout.write('\x1b[2K')
  isShown = false
}
