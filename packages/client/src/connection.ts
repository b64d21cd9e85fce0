// Reaching the server's socket, and noticing when the server is back.
import { createWebSocketModuleRunnerTransport } from './hmr/socket-transport.ts'
import type { ModuleRunnerTransport } from './hmr/transport.ts'
import type { SocketSettings } from './settings.ts'

const RETRY_FIRST = 50
const RETRY_LONGEST = 1000

export function createSocketTransport(settings: SocketSettings): ModuleRunnerTransport {
  const own = new URL(import.meta.url)
  const protocol = settings.protocol ?? (own.protocol === 'https:' ? 'wss' : 'ws')
  const usual = `${settings.host ?? own.hostname}:${settings.port ?? own.port}${settings.path}`
  // The age lets the server repeat an error that it raised while this page was loading.
  const query = () => `token=${settings.token}&age=${Math.ceil(performance.now())}`
  const over = (address: string) =>
    createWebSocketModuleRunnerTransport({
      createConnection: () => new WebSocket(`${protocol}://${address}?${query()}`, 'vite-hmr'),
      pingInterval: settings.pingInterval,
    })
  let current = over(usual)

  return {
    async connect(handlers) {
      try {
        await current.connect(handlers)
      } catch (error) {
        const advice = 'Let your proxy pass WebSockets, or set server.ws in the config.'
        if (settings.port) throw new Error(`failed to connect to websocket at ${usual}. ${advice}`, { cause: error })
        current = over(settings.direct)
        await Promise.resolve(current.connect(handlers)).catch((cause: unknown) => {
          throw new Error(`failed to connect to websocket at ${usual} and at ${settings.direct}. ${advice}`, { cause })
        })
        console.info(`[vite] Direct websocket connection fallback, since ${usual} did not answer. ${advice}`)
      }
    },
    disconnect: () => current.disconnect(),
    send: (payload) => current.send(payload),
  }
}

/** Tries often at first, since most restarts are quick. A hidden tab does not try. */
export async function waitForServer(socketUrl: string): Promise<void> {
  const url = socketUrl.replace(/\?.*/, '')
  for (let pause = RETRY_FIRST; ; pause = Math.min(pause * 1.5, RETRY_LONGEST)) {
    await new Promise((resolve) => setTimeout(resolve, pause))
    if (document.hidden)
      await new Promise((resolve) => document.addEventListener('visibilitychange', resolve, { once: true }))
    if (await answers(url)) return
  }
}

function answers(url: string): Promise<boolean> {
  const socket = new WebSocket(url, 'vite-ping')
  return new Promise<boolean>((resolve) => {
    socket.addEventListener('open', () => resolve(true))
    socket.addEventListener('error', () => resolve(false))
  }).finally(() => socket.close())
}
