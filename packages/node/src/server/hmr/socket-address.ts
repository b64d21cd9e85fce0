import path from 'node:path'
import type { ResolvedConfig } from '../../config/types.ts'

/** For the socket's own server, in middleware mode. */
export const DEFAULT_SOCKET_PORT = 24678

export function socketPath({ base, server }: ResolvedConfig): string {
  return server.ws && server.ws.path ? path.posix.join(base, server.ws.path) : base
}
