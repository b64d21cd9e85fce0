// The `devtools` option. Vite DevTools is a package of plugins, which joins those of the user.
import path from 'node:path'
import { colors } from '../log/colors.ts'
import { createLogger } from '../log/logger.ts'
import { importFromProject, resolveFromProject } from '../paths/index.ts'
import type { Plugin } from '../plugin/types.ts'
import type { ConfigEnv, UserConfig } from './types.ts'

const PACKAGE = '@vitejs/devtools'

interface Integration {
  DevToolsIntegration(options: {
    command: ConfigEnv['command']
    root: string
    devtools: { host?: string | boolean; options: UserConfig['devtools'] }
  }): Promise<Plugin[]>
}

export const wantsDevTools = ({ devtools }: UserConfig): boolean =>
  Boolean(devtools && (devtools === true || devtools.enabled !== false))

export async function devToolsPlugins(config: UserConfig, command: ConfigEnv['command']): Promise<Plugin[]> {
  if (!wantsDevTools(config)) return []
  const root = path.resolve(config.root ?? '.')
  if (!resolveFromProject(`${PACKAGE}/package.json`, root)) {
    warnOfNoEffect(config, `"${PACKAGE}" was not found. Install it with \`npm install -D ${PACKAGE}\`.`)
    return []
  }
  const { DevToolsIntegration } = await importFromProject<Integration>(`${PACKAGE}/integration`, root)
  return DevToolsIntegration({ command, root, devtools: { host: config.server?.host, options: config.devtools } })
}

export function warnOfNoEffect({ logLevel, customLogger }: UserConfig, reason: string): void {
  createLogger(logLevel, { customLogger }).warnOnce(colors.yellow(`(!) \`devtools\` has no effect: ${reason}`))
}
