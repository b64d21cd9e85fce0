import type { ModuleRunnerTransport } from './transport.ts'

export interface WebSocketTransportOptions {
  createConnection: () => WebSocket
  /** Milliseconds between pings, which keep proxies from closing an idle socket. */
  pingInterval?: number
}

/** A transport over a WebSocket. It reports the socket's life as `vite:ws:connect` and `vite:ws:disconnect`. */
export function createWebSocketModuleRunnerTransport({
  createConnection,
  pingInterval = 30_000,
}: WebSocketTransportOptions): Required<Pick<ModuleRunnerTransport, 'connect' | 'disconnect' | 'send'>> {
  let socket: WebSocket | undefined
  let pings: ReturnType<typeof setInterval> | undefined

  return {
    async connect({ onMessage, onDisconnection }) {
      const webSocket = (socket = createConnection())
      const announce = (event: string) => onMessage({ type: 'custom', event, data: { webSocket } })
      webSocket.addEventListener('message', (event) => onMessage(JSON.parse(event.data)))
      if (webSocket.readyState !== webSocket.OPEN) {
        await new Promise((resolve, reject) => {
          webSocket.addEventListener('open', resolve)
          webSocket.addEventListener('close', () => reject(new Error('WebSocket closed without opened.')))
        })
      }
      webSocket.addEventListener('close', () => {
        clearInterval(pings)
        announce('vite:ws:disconnect')
        onDisconnection()
      })
      announce('vite:ws:connect')
      pings = setInterval(() => {
        if (webSocket.readyState === webSocket.OPEN) webSocket.send('{"type":"ping"}')
      }, pingInterval)
    },
    disconnect() {
      clearInterval(pings)
      socket?.close()
    },
    send(payload) {
      socket!.send(JSON.stringify(payload))
    },
  }
}
