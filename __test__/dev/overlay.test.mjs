import assert from 'node:assert/strict'
import { test } from 'node:test'
import { until } from '../support/index.mjs'
import { loggingPage, serve } from './serve.mjs'

test('a page shows an error that was raised as it loaded, and not one from before', async (t) => {
  const late = `<script type="module">await fetch('/broken.ts'); await import('/@vite/' + 'client')</script>`
  const { open, server } = await serve(t, {
    'index.html': loggingPage(),
    'main.js': `import.meta.hot.on('marker', () => log.push('marker'))`,
    'broken.ts': 'const = 1',
    // The server leaves a public page alone, so this one connects only after its request has failed.
    'public/late.html': `<body>${late}`,
  })
  await open()
  const page = await open('/late.html')
  await page.waitForSelector('vite-error-overlay', { state: 'attached' })

  const next = await open()
  await until(() => server.ws.clients.size === 3)
  server.ws.send('marker')
  await next.waitForLog('marker')
  assert.equal(await next.locator('vite-error-overlay').count(), 0)
})
