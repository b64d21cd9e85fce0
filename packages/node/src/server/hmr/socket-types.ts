// What plugins see of the `ws` package, stated here so that users need no `@types/ws`.
import type { EventEmitter } from 'node:events'
import type { IncomingMessage } from 'node:http'
import type { InferCustomEventPayload } from '../../../../../types/customEvent.js'
import type { UserValue } from '../../../../../types/hmrPayload.js'
import type { NormalizedHotChannel, NormalizedHotChannelClient } from './channel.ts'

type Done = (error?: Error) => void
type Listener = (...values: UserValue[]) => void

/** One page's connection. */
export interface WebSocket extends EventEmitter {
  readonly CONNECTING: 0
  readonly OPEN: 1
  readonly CLOSING: 2
  readonly CLOSED: 3
  readonly readyState: 0 | 1 | 2 | 3
  readonly bufferedAmount: number
  readonly extensions: string
  readonly isPaused: boolean
  readonly protocol: string
  readonly url: string
  binaryType: string
  onopen: Listener | null
  onmessage: Listener | null
  onerror: Listener | null
  onclose: Listener | null
  send(data: UserValue, done?: Done): void
  send(
    data: UserValue,
    options: { binary?: boolean; compress?: boolean; fin?: boolean; mask?: boolean },
    done?: Done,
  ): void
  ping(data?: UserValue, mask?: boolean, done?: Done): void
  pong(data?: UserValue, mask?: boolean, done?: Done): void
  pause(): void
  resume(): void
  close(code?: number, reason?: string | Buffer): void
  terminate(): void
  addEventListener(event: UserValue, listener: Listener, options?: { once?: boolean }): void
  removeEventListener(event: UserValue, listener: Listener): void
}

export interface WebSocketClient extends NormalizedHotChannelClient {
  socket: WebSocket
}

export type WebSocketCustomListener<Data> = (data: Data, client: WebSocketClient) => void

interface Subscribe {
  (event: 'connection', listener: (socket: WebSocket, request: IncomingMessage) => void): void
  (event: 'error', listener: (error: Error) => void): void
  (event: 'headers', listener: (headers: string[], request: IncomingMessage) => void): void
  <Name extends string>(event: Name, listener: WebSocketCustomListener<InferCustomEventPayload<Name>>): void
  (event: string | symbol, listener: Listener): void
}

/** `server.ws`. It emits custom events, and those of the `ws` package's server. */
export interface WebSocketServer extends NormalizedHotChannel {
  on: Subscribe
  off: (event: string, listener: Function) => void
  close(): Promise<void>
  readonly clients: Set<WebSocketClient>
}
