import type { EventEmitter } from 'node:events'
import type * as http from 'node:http'
import type { UserValue } from '../../../../../types/hmrPayload.js'

/** The shape of a Connect app, stated here so that users need no `@types/connect`. */
export declare namespace Connect {
  export class IncomingMessage extends http.IncomingMessage {
    originalUrl?: string
  }
  export type NextFunction = (error?: UserValue) => void
  export type SimpleHandleFunction = (req: IncomingMessage, res: http.ServerResponse) => void
  export type NextHandleFunction = (req: IncomingMessage, res: http.ServerResponse, next: NextFunction) => void
  export type ErrorHandleFunction = (
    error: UserValue,
    req: IncomingMessage,
    res: http.ServerResponse,
    next: NextFunction,
  ) => void
  export type HandleFunction = SimpleHandleFunction | NextHandleFunction | ErrorHandleFunction
  export type ServerHandle = HandleFunction | http.Server

  export interface ServerStackItem {
    route: string
    handle: ServerHandle
  }

  export interface Server extends EventEmitter {
    (req: http.IncomingMessage, res: http.ServerResponse, next?: Function): void
    route: string
    stack: ServerStackItem[]
    use(handle: NextHandleFunction): Server
    use(handle: HandleFunction): Server
    use(route: string, handle: NextHandleFunction): Server
    use(route: string, handle: HandleFunction): Server
    handle(req: http.IncomingMessage, res: http.ServerResponse, next: Function): void
    listen: http.Server['listen']
  }
}
