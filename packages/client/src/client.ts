// The browser's end of hot updates, served as `/@vite/client`.
import '@vite/env'
import type { HotPayload, Update } from '../../../types/hmrPayload.js'
import type { ModuleNamespace, ViteHotContext } from '../../../types/hot.js'
import { createSocketTransport, waitForServer } from './connection.ts'
import { forwardConsole } from './forward-console.ts'
import { HMRClient } from './hmr/client.ts'
import { HMRContext } from './hmr/context.ts'
import { inOrder } from './hmr/in-order.ts'
import { normalizeModuleRunnerTransport } from './hmr/transport.ts'
import { type ErrorOverlay, OVERLAY_TAG, overlaySettings } from './overlay.ts'
import { type Updater, updaterKey } from './packs/definition.ts'
import type { ClientSettings } from './settings.ts'
import { swapLink } from './styles.ts'

export { ErrorOverlay } from './overlay.ts'
export { removeStyle, updateStyle } from './styles.ts'

declare const __CLIENT_SETTINGS__: ClientSettings
const settings = __CLIENT_SETTINGS__
const { base } = settings
const baseUrl = new URL(base, import.meta.url).href
const hasDocument = 'document' in globalThis
Object.assign(overlaySettings, { editorUrl: `${baseUrl}__open-in-editor`, configName: settings.configName })

const transport = settings.socket ? normalizeModuleRunnerTransport(createSocketTransport(settings.socket)) : undefined
const logger = {
  error: (error: string | Error) => console.error('[vite]', error),
  debug: (...parts: unknown[]) => console.debug('[vite]', ...parts),
}
const hmrClient = new HMRClient(logger, transport ?? { send: async () => {} }, importUpdate)
let hasUpdated = false
let isLeaving = false
let reloadTimer: ReturnType<typeof setTimeout> | undefined

export function createHotContext(ownerPath: string): ViteHotContext {
  return new HMRContext(hmrClient, ownerPath)
}

/** Marks the URL of an `import()` that the server could not see. Package names and other sites are left alone. */
export function injectQuery(url: string, query: string): string {
  if (url[0] !== '.' && url[0] !== '/') return url
  return url.replace(/\?|(?=#|$)/, (mark) => `?${query}${mark && '&'}`)
}

async function importUpdate(update: Update): Promise<ModuleNamespace> {
  const path = update.explicitImportRequired ? injectQuery(update.acceptedPath, 'import') : update.acceptedPath
  const url = base + injectQuery(path, `t=${update.timestamp}`).slice(1)
  try {
    const packed = await (Reflect.get(globalThis, updaterKey(baseUrl)) as Updater | undefined)?.(url)
    // The server would add `?import` to a path here, and importers would then get a second instance.
    return (packed?.namespace as ModuleNamespace) ?? (await import(/* @vite-ignore */ new URL(url, baseUrl).href))
  } catch (error) {
    if (update.isWithinCircularImport) {
      console.info(
        `[hmr] ${update.acceptedPath} failed to apply HMR as it's within a circular import. Reloading the page.`,
      )
      reloadSoon()
    }
    throw error
  }
}

/** A burst of changes, such as a checkout, makes one reload. */
function reloadSoon(): void {
  clearTimeout(reloadTimer)
  if (hasDocument) reloadTimer = setTimeout(() => location.reload(), 20)
}

const overlays = () => (hasDocument ? [...document.querySelectorAll<ErrorOverlay>(OVERLAY_TAG)] : [])

function closeOverlays(): void {
  for (const overlay of overlays()) overlay.close()
}

async function applyUpdate(update: Update): Promise<void> {
  if (update.type === 'js-update') return hmrClient.queueUpdate(update)
  if (hasDocument && (await swapLink(update))) logger.debug(`css hot updated: ${update.path.replace(/\?.*/s, '')}`)
}

/** An edit to a page concerns only the tabs that show it. */
function showsPage(path: string): boolean {
  const [shown, edited] = [decodeURI(location.pathname), base + path.slice(1)]
  return path === '/index.html' || [shown, `${shown}index.html`, `${shown}.html`].includes(edited)
}

async function handleMessage(payload: HotPayload): Promise<void> {
  switch (payload.type) {
    case 'connected':
      return logger.debug('connected.')
    case 'update':
      await hmrClient.notifyListeners('vite:beforeUpdate', payload)
      // A page that failed as it loaded has run no module that could take the update.
      if (!hasUpdated && overlays().length > 0) return location.reload()
      hasUpdated = true
      if (settings.overlay) closeOverlays()
      await Promise.all(payload.updates.map(applyUpdate))
      return hmrClient.notifyListeners('vite:afterUpdate', payload)
    case 'full-reload':
      await hmrClient.notifyListeners('vite:beforeFullReload', payload)
      if (hasDocument && (!payload.path?.endsWith('.html') || showsPage(payload.path))) reloadSoon()
      return
    case 'prune':
      await hmrClient.notifyListeners('vite:beforePrune', payload)
      return hmrClient.prunePaths(payload.paths)
    case 'error': {
      await hmrClient.notifyListeners('vite:error', payload)
      if (!hasDocument) return
      if (!settings.overlay)
        return console.error(`[vite] Internal Server Error\n${payload.err.message}\n${payload.err.stack}`)
      closeOverlays()
      const Overlay = customElements.get(OVERLAY_TAG)
      if (Overlay) document.body.append(new Overlay(payload.err))
      return
    }
    case 'custom':
      await hmrClient.notifyListeners(payload.event, payload.data)
      if (payload.event !== 'vite:ws:disconnect' || !hasDocument || isLeaving) return
      console.log('[vite] server connection lost. Polling for restart...')
      await waitForServer(payload.data.webSocket.url)
      return location.reload()
  }
}

if (transport) {
  logger.debug('connecting...')
  globalThis.addEventListener?.('beforeunload', () => (isLeaving = true))
  transport.connect!(inOrder(handleMessage)).catch((error: Error) => console.error(`[vite] ${error.message}`))
  if (settings.forwardConsole.enabled) {
    // A failure is not logged, since the log would be forwarded in turn.
    forwardConsole(settings.forwardConsole, (data) => {
      transport.send({ type: 'custom', event: 'vite:forward-console', data }).catch(() => {})
    })
  }
}
