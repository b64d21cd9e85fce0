import path from 'node:path'
import type { ClientSettings } from '../../../../client/src/settings.ts'
import type { ResolvedConfig } from '../../config/types.ts'
import { CLIENT_ENTRY, ENV_ENTRY } from '../../paths/index.ts'
import type { Plugin } from '../../plugin/types.ts'
import { DEFAULT_SOCKET_PORT, socketPath } from '../../server/hmr/socket-address.ts'
import { resolveHostname } from '../../server/http/listen.ts'
import { serializeEntries } from './env.ts'

/** Writes the server's address and settings into the browser's client, and `define` into its globals. */
export function clientInjectPlugin(config: ResolvedConfig): Plugin {
  return {
    name: 'vite:client-inject',
    transform: {
      filter: { id: /\/dist\/client\/(?:client|env)\.mjs(?:$|\?)/ },
      async handler(code, id) {
        const file = id.replace(/\?.*/s, '')
        if (file === CLIENT_ENTRY) return fill(code, '__CLIENT_SETTINGS__', JSON.stringify(await settingsOf(config)))
        if (file !== ENV_ENTRY) return null
        const globals = Object.entries(this.environment.config.define ?? {}).filter(
          ([key]) => !key.startsWith('import.meta.'),
        )
        return fill(code, '__DEFINES__', serializeEntries(globals))
      },
    },
  }
}

function fill(code: string, name: string, value: string): string {
  return code.replace(name, () => value)
}

async function settingsOf(config: ResolvedConfig): Promise<ClientSettings> {
  const { server, base } = config
  const socket = server.ws || {}
  const { name } = await resolveHostname(server.host)
  const ownPort = server.middlewareMode && !socket.server ? DEFAULT_SOCKET_PORT : undefined
  return {
    base,
    configName: path.basename(config.configFile ?? 'vite.config.js'),
    overlay: typeof server.hmr !== 'object' || server.hmr.overlay !== false,
    forwardConsole: server.forwardConsole,
    socket: server.ws !== false && {
      protocol: socket.protocol,
      host: socket.host,
      port: socket.clientPort ?? socket.port ?? ownPort,
      path: socketPath(config),
      direct: `${socket.host ?? name}:${socket.port ?? server.port}${base}`,
      token: config.webSocketToken,
      pingInterval: socket.timeout ?? 30_000,
    },
  }
}
