// Downloads Playwright's Chromium unless the machine has one.
import { findChromium } from '../__test__/support/chromium.mjs'
import { runTool } from './run.mjs'

if (!(await findChromium())) {
  console.error('Downloading Chromium. If that fails, install it yourself and put it on the PATH or in CHROMIUM.')
  runTool('playwright-core', 'playwright-core', ['install', 'chromium', '--no-shell'])
}
