import { EventEmitter } from 'node:events'
import type { InferCustomEventPayload } from '../../../../../types/customEvent.js'
import type { HotPayload, UserValue } from '../../../../../types/hmrPayload.js'
import type { InvokeMessage, InvokeOutcome } from '../../../../client/src/hmr/transport.ts'

export interface HotChannelClient {
  send(payload: HotPayload): void
}

export type HotChannelListener<Name extends string = string> = (
  data: InferCustomEventPayload<Name>,
  client: HotChannelClient,
) => void

/** What an environment's author supplies to reach its runtime. */
export interface HotChannel<Api = UserValue> {
  /** Lets the other end load files outside `server.fs.allow`. Only for a channel that no network can reach. */
  skipFsCheck?: boolean
  /** Sends to every client. */
  send?(payload: HotPayload): void
  on?<Name extends string>(event: Name, listener: HotChannelListener<Name>): void
  on?(event: 'connection', listener: () => void): void
  off?(event: string, listener: Function): void
  listen?(): void
  close?(): Promise<unknown> | void
  api?: Api
}

export interface NormalizedHotChannelClient {
  send(payload: HotPayload): void
  send(event: string, data?: unknown): void
}

export type InvokeHandlers = Record<string, (...args: never[]) => unknown>

/** `environment.hot`. */
export interface NormalizedHotChannel<Api = UserValue> {
  send(payload: HotPayload): void
  send<Name extends string>(event: Name, data?: InferCustomEventPayload<Name>): void
  on<Name extends string>(
    event: Name,
    listener: (data: InferCustomEventPayload<Name>, client: NormalizedHotChannelClient) => void,
  ): void
  on(event: 'connection', listener: () => void): void
  off(event: string, listener: Function): void
  /** Answers a runner's call that arrived some other way, such as over HTTP. */
  handleInvoke(payload: HotPayload): Promise<{ result: UserValue } | { error: UserValue }>
  setInvokeHandler(handlers: InvokeHandlers | undefined): void
  listen(): void
  close(): Promise<unknown> | void
  api?: Api
}

export interface ServerHotChannelApi {
  /** Carries the runner's events to the environment. */
  innerEmitter: EventEmitter
  /** Emits `send` for each payload to the runner. */
  outsideEmitter: EventEmitter
}

export type ServerHotChannel = HotChannel<ServerHotChannelApi>
export type NormalizedServerHotChannel = NormalizedHotChannel<ServerHotChannelApi>

export function toPayload(message: HotPayload | string, data?: unknown): HotPayload {
  return typeof message === 'string' ? { type: 'custom', event: message, data } : message
}

/** Fills in a channel's optional parts. With `hot` false, it answers calls but sends no updates. */
export function normalizeHotChannel(channel: HotChannel, hot: boolean): NormalizedHotChannel {
  const wrappers = new WeakMap<Function, HotChannelListener>()
  const clients = new WeakMap<HotChannelClient, NormalizedHotChannelClient>()
  let handlers: InvokeHandlers | undefined

  function normalizeClient(client: HotChannelClient): NormalizedHotChannelClient {
    if (!client) return client as NormalizedHotChannelClient
    if (!clients.has(client)) {
      clients.set(client, {
        send: (message: HotPayload | string, data?: unknown) => client.send(toPayload(message, data)),
      })
    }
    return clients.get(client)!
  }

  async function invoke(call: InvokeMessage): Promise<InvokeOutcome> {
    try {
      if (!handlers) throw new Error('This channel belongs to no environment, so it cannot answer calls.')
      if (!Object.hasOwn(handlers, call.name)) throw new Error(`The environment has no call named "${call.name}".`)
      return { result: await handlers[call.name](...(call.data as never[])) }
    } catch (thrown) {
      const error = thrown instanceof Error ? thrown : new Error(String(thrown))
      return { error: { ...error, name: error.name, message: error.message, stack: error.stack } }
    }
  }

  async function answer(call: InvokeMessage, client: HotChannelClient): Promise<void> {
    if (typeof call?.id !== 'string') return
    const data = { name: call.name, id: call.id.replace('send', 'response'), data: await invoke(call) }
    client.send(toPayload('vite:invoke', data))
  }

  return {
    ...channel,
    send(message: HotPayload | string, data?: unknown) {
      if (hot) channel.send?.(toPayload(message, data))
    },
    on(event: string, listener: (data: never, client: NormalizedHotChannelClient) => void) {
      if (!wrappers.has(listener)) {
        wrappers.set(listener, (data, client) => listener(data as never, normalizeClient(client)))
      }
      channel.on?.(event, event === 'connection' ? (listener as () => void) : wrappers.get(listener)!)
    },
    off(event, listener) {
      channel.off?.(event, event === 'connection' ? listener : (wrappers.get(listener) ?? listener))
    },
    handleInvoke: (payload) => invoke((payload as { data: InvokeMessage }).data),
    setInvokeHandler(next) {
      if (handlers) channel.off?.('vite:invoke', answer)
      handlers = next
      if (next) channel.on?.('vite:invoke', answer)
    },
    listen: () => channel.listen?.(),
    close: () => channel.close?.(),
  }
}

/** A channel to a runner in this process. */
export function createServerHotChannel(): ServerHotChannel {
  const innerEmitter = new EventEmitter()
  const outsideEmitter = new EventEmitter()
  return {
    skipFsCheck: true,
    api: { innerEmitter, outsideEmitter },
    send: (payload) => void outsideEmitter.emit('send', payload),
    on: (event: string, listener: HotChannelListener) => void innerEmitter.on(event, listener),
    off: (event, listener) => void innerEmitter.off(event, listener as () => void),
    listen: () => void innerEmitter.emit('connection'),
    close() {
      innerEmitter.removeAllListeners()
      outsideEmitter.removeAllListeners()
    },
  }
}
