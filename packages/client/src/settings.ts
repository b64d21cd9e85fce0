/** What the server writes into the client. */
export interface ClientSettings {
  base: string
  configName: string
  overlay: boolean
  forwardConsole: { enabled: boolean; unhandledErrors: boolean; logLevels: string[] }
  /** `false` when the server has no socket. Parts that are absent are those of the page's own server. */
  socket: SocketSettings | false
}

export interface SocketSettings {
  protocol?: string
  host?: string
  port?: number
  path: string
  /** Host, port and path of the server itself, for when a proxy in between does not pass WebSockets. */
  direct: string
  token: string
  pingInterval: number
}
