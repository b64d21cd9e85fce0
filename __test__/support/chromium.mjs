import fs from 'node:fs'
import path from 'node:path'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe']

/** The browser that `CHROMIUM` names, or one on the `PATH`, or the one that Playwright has downloaded. */
export async function findChromium() {
  if (process.env.CHROMIUM) return process.env.CHROMIUM
  const onPath = (process.env.PATH ?? '')
    .split(path.delimiter)
    .flatMap((dir) => NAMES.map((name) => path.join(dir, name)))
  const { chromium } = await import('playwright-core')
  return [...onPath, chromium.executablePath()].find((file) => fs.existsSync(file))
}

export async function launchChromium() {
  const executablePath = await findChromium()
  if (!executablePath) throw new Error('No Chromium was found. Install it, or set CHROMIUM to its path.')
  const { chromium } = await import('playwright-core')
  return chromium.launch({ executablePath })
}
