import { spawn } from 'node:child_process'
import { colors } from '../../log/colors.ts'
import type { Logger } from '../../log/logger.ts'

/** `BROWSER` names a program, a `.js` script or `none`, and `BROWSER_ARGS` holds the program's arguments. */
export function openBrowser(url: string | undefined, logger: Logger): void {
  if (!url) return logger.warn('No URL available to open in browser')
  const name = process.env.BROWSER ?? ''
  const report = (error: Error) => logger.error(colors.red(`Could not open ${url}: ${error.message}`), { error })
  if (name.toLowerCase() === 'none') return
  if (name.toLowerCase().endsWith('.js')) {
    spawn(process.execPath, [name, ...process.argv.slice(2), url], { stdio: 'inherit' })
      .on('error', report)
      .on('close', (code) => code && report(new Error(`${name} exited with code ${code}`)))
    return
  }
  const app = name && name !== 'open' ? { name, arguments: process.env.BROWSER_ARGS?.split(' ') ?? [] } : undefined
  import('open').then(async ({ default: open }) => (await open(url, { app })).on('error', report)).catch(report)
}
