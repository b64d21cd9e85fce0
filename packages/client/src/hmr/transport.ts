import type { HotPayload, UserValue } from '../../../../types/hmrPayload.js'

export interface ModuleRunnerTransportHandlers {
  onMessage: (payload: HotPayload) => void
  onDisconnection: () => void
}

/** The link to an environment. It needs either `invoke`, or both `connect` and `send`. Updates need `connect`. */
export interface ModuleRunnerTransport {
  connect?(handlers: ModuleRunnerTransportHandlers): Promise<void> | void
  disconnect?(): Promise<void> | void
  send?(payload: HotPayload): Promise<void> | void
  invoke?(payload: HotPayload): Promise<{ result: UserValue } | { error: UserValue }>
  /** Milliseconds to wait for an answer over `send`. 60,000 by default; 0 waits for ever. */
  timeout?: number
}

export interface NormalizedModuleRunnerTransport {
  connect?(onMessage?: (payload: HotPayload) => void): Promise<void>
  disconnect?(): Promise<void>
  send(payload: HotPayload): Promise<void>
  invoke<Result = unknown>(name: string, args: unknown[]): Promise<Result>
}

/** The data of a `vite:invoke` event. A call's id is `send:<n>`, and its answer's is `response:<n>`. */
export interface InvokeMessage<Data = unknown> {
  name: string
  id: string
  data: Data
}

export type InvokeOutcome = { result: unknown } | { error: unknown }

const DEFAULT_TIMEOUT = 60_000

/** Adds calls with answers to a transport, and holds messages back while it connects. */
export function normalizeModuleRunnerTransport(transport: ModuleRunnerTransport): NormalizedModuleRunnerTransport {
  if (!transport.invoke && !(transport.send && transport.connect)) {
    throw new Error('transport must implement send and connect when invoke is not implemented')
  }
  const waiting = new Map<string, (outcome: InvokeOutcome) => void>()
  // Answers may be broadcast to several runners, so ids differ between them.
  const idPrefix = Math.random().toString(36).slice(2)
  let calls = 0
  let connection: Promise<void> | undefined

  async function ready(action: string): Promise<void> {
    if (transport.connect && !connection) throw new Error(`${action} was called before connect`)
    await connection
  }

  function takeAnswer(payload: HotPayload): boolean {
    if (transport.invoke || payload.type !== 'custom' || payload.event !== 'vite:invoke') return false
    const { id, data } = payload.data as InvokeMessage<InvokeOutcome>
    if (!id.startsWith('response:')) return false
    waiting.get(id.slice('response:'.length))?.(data)
    return true
  }

  function callOverSend(name: string, args: unknown[]): Promise<InvokeOutcome> {
    const id = `${idPrefix}${calls++}`
    const limit = transport.timeout ?? DEFAULT_TIMEOUT
    return new Promise((resolve) => {
      const late = () =>
        settle({ error: new Error(`transport invoke timed out after ${limit}ms (${name}: ${args[0]})`) })
      const timer = limit > 0 ? setTimeout(late, limit) : undefined
      ;(timer as { unref?(): void } | undefined)?.unref?.()
      const settle = (outcome: InvokeOutcome) => {
        clearTimeout(timer)
        waiting.delete(id)
        resolve(outcome)
      }
      waiting.set(id, settle)
      const send = async () => transport.send!(invokePayload(name, `send:${id}`, args))
      send().catch((error: unknown) => settle({ error }))
    })
  }

  const normalized: NormalizedModuleRunnerTransport = {
    async send(payload) {
      if (!transport.send) return
      await ready('send')
      await transport.send(payload)
    },
    async invoke<Result>(name: string, args: unknown[]) {
      await ready('invoke')
      const outcome = await (transport.invoke?.(invokePayload(name, 'send', args)) ?? callOverSend(name, args))
      if ('error' in outcome && outcome.error) throw reviveError(outcome.error)
      return (outcome as { result: Result }).result
    },
  }
  if (transport.connect) {
    normalized.connect = async (onMessage) => {
      connection ??= Promise.resolve(
        transport.connect!({
          onMessage: (payload) => (takeAnswer(payload) ? undefined : onMessage?.(payload)),
          onDisconnection: () => (connection = undefined),
        }),
      )
      await connection.catch((error: unknown) => {
        connection = undefined
        throw error
      })
    }
  }
  if (transport.connect || transport.disconnect) {
    normalized.disconnect = async () => {
      if (transport.connect && !connection) return
      await connection
      connection = undefined
      for (const settle of waiting.values()) settle({ error: new Error('transport was disconnected during a call') })
      await transport.disconnect?.()
    }
  }
  return normalized
}

function invokePayload(name: string, id: string, data: unknown[]): HotPayload {
  return { type: 'custom', event: 'vite:invoke', data: { name, id, data } satisfies InvokeMessage }
}

/** An error crosses as plain data. `runnerError` keeps the stack of this side. */
function reviveError(data: unknown): Error {
  if (data instanceof Error) return data
  const message = (data as { message?: string }).message || 'Unknown invoke error'
  return Object.assign(new Error(message), data, { runnerError: new Error('RunnerError') })
}
