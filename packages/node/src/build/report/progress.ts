// One line at the foot of a terminal, which whatever prints next removes.
import { stripVTControlCharacters } from 'node:util'
import { colors } from '../../log/colors.ts'

const WIDTH = 20
const ERASE_LINE = '\x1b[2K'

let isShown = false
let isDrawing = false
/** Someone has printed part of a line, which the bar would erase. */
let isMidLine = false

export const isTerminal = (): boolean => Boolean(process.stdout.isTTY) && !process.env.CI

function draw(text: string): void {
  isDrawing = true
  process.stdout.write(text)
  isDrawing = false
}

export function showProgress(fraction: number, label: string): void {
  if (isMidLine) return
  const columns = process.stdout.columns || 80
  // A line that wraps could not be erased.
  const width = Math.min(WIDTH, columns >> 1)
  const filled = Math.round(Math.min(fraction, 1) * width)
  const text = label.slice(0, Math.max(columns - width - 2, 0))
  draw(`${ERASE_LINE}${colors.cyan('█'.repeat(filled))}${colors.dim('░'.repeat(width - filled))} ${text}\r`)
  isShown = true
}

export function clearProgress(): void {
  if (isShown) draw(ERASE_LINE)
  isShown = false
}

/** Until the returned function is called, the bar gives way to whatever else is printed. */
export function shareTerminal(): () => void {
  const restorers = [process.stdout, process.stderr].filter((stream) => stream.isTTY).map(watchWrites)
  return () => {
    clearProgress()
    for (const restore of restorers) restore()
  }
}

function watchWrites(stream: NodeJS.WriteStream): () => void {
  const original = stream.write
  const watching = (text: string | Uint8Array, ...rest: unknown[]): boolean => {
    if (!isDrawing && text.length > 0) {
      clearProgress()
      isMidLine = !stripVTControlCharacters(Buffer.from(text).toString()).endsWith('\n')
    }
    return Reflect.apply(original, stream, [text, ...rest])
  }
  stream.write = watching
  // If someone has wrapped it since, theirs has to stay.
  return () => void (stream.write === watching && (stream.write = original))
}
