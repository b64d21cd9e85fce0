import type { ErrorPayload, FullReloadPayload, PrunePayload, UpdatePayload, UserValue } from './hmrPayload.js'

export interface InvalidatePayload {
  path: string
  message: string | undefined
  firstInvalidatedBy: string
}

export interface WebSocketConnectionPayload {
  webSocket: WebSocket
}

export type ForwardConsolePayload =
  | { type: 'log'; data: { level: string; message: string } }
  | { type: 'error' | 'unhandled-rejection'; data: { name: string; message: string; stack?: string } }

/** Event names and their data. Augment it to type events of your own. */
export interface CustomEventMap {
  'vite:afterUpdate': UpdatePayload
  'vite:beforeFullReload': FullReloadPayload
  'vite:beforePrune': PrunePayload
  'vite:beforeUpdate': UpdatePayload
  'vite:client:connect': undefined
  'vite:client:disconnect': undefined
  'vite:error': ErrorPayload
  'vite:forward-console': ForwardConsolePayload
  'vite:invalidate': InvalidatePayload
  'vite:ws:connect': WebSocketConnectionPayload
  'vite:ws:disconnect': WebSocketConnectionPayload
}

export type CustomEventName = keyof CustomEventMap | (string & {})

export type InferCustomEventPayload<Name extends string> = Name extends keyof CustomEventMap
  ? CustomEventMap[Name]
  : UserValue
