import { after } from 'node:test'
import { launchChromium } from './chromium.mjs'
import { until } from './until.mjs'

let launching
after(async () => (await launching)?.close())

/**
 * Opens `url` in a Playwright page that lasts as long as the test `t`. The page also has `logs` (console text),
 * `errors` (uncaught errors and console errors), and `waitForText(selector, text)`.
 */
export async function openPage(t, url) {
  const context = await (await (launching ??= launchChromium())).newContext({ ignoreHTTPSErrors: true })
  t.after(() => context.close())
  const page = await context.newPage()
  const logs = []
  const errors = []
  page.on('console', (message) => (message.type() === 'error' ? errors : logs).push(message.text()))
  page.on('pageerror', (error) => errors.push(error.message))
  const textOf = (selector) => page.evaluate((query) => document.querySelector(query)?.textContent, selector)
  const waitForText = (selector, text) =>
    until(
      async () => (await textOf(selector)) === text,
      () => `"${text}" in ${selector}. Errors: ${errors}`,
    )
  if (url) await page.goto(url)
  return Object.assign(page, { logs, errors, waitForText })
}
