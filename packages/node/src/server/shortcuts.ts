import readline from 'node:readline'
import { colors } from '../log/colors.ts'
import type { PreviewServer } from '../preview/types.ts'
import { openBrowser } from './http/browser.ts'
import { urlToOpen } from './http/urls.ts'
import type { ViteDevServer } from './types.ts'

type AnyServer = ViteDevServer | PreviewServer

export interface CLIShortcut<Server = AnyServer> {
  key: string
  description: string
  /** Without one, the key's built-in shortcut is turned off. */
  action?(server: Server): void | Promise<void>
}

export interface BindCLIShortcutsOptions<Server = AnyServer> {
  /** Prints a line that tells of the help key. */
  print?: boolean
  /** These win over built-in shortcuts, and over those of earlier calls. */
  customShortcuts?: CLIShortcut<Server>[]
}

export interface ShortcutsState {
  rl: readline.Interface
  options: BindCLIShortcutsOptions<never>
}

/** The state outlives restarts, which is why it is kept on the server. */
type WithShortcuts = AnyServer & { _shortcutsState?: ShortcutsState }

const QUIT: CLIShortcut = {
  key: 'q',
  description: 'quit',
  action: (server) => server.close().finally(() => process.exit()),
}

const DEV_SHORTCUTS: CLIShortcut<ViteDevServer>[] = [
  { key: 'r', description: 'restart the server', action: (server) => server.restart() },
  {
    key: 'u',
    description: 'show server url',
    action(server) {
      server.config.logger.info('')
      server.printUrls()
    },
  },
  { key: 'o', description: 'open in browser', action: (server) => server.openBrowser() },
  { key: 'c', description: 'clear console', action: (server) => server.config.logger.clearScreen('error') },
  QUIT,
]

const PREVIEW_SHORTCUTS: CLIShortcut<PreviewServer>[] = [
  {
    key: 'o',
    description: 'open in browser',
    action: ({ resolvedUrls, config }) => openBrowser(urlToOpen(resolvedUrls, config.preview.open), config.logger),
  },
  QUIT,
]

export function bindCLIShortcuts<Server extends AnyServer>(
  server: Server,
  options: BindCLIShortcutsOptions<Server> = {},
  enabled = process.stdin.isTTY && !process.env.CI,
): void {
  if (!server.httpServer || !enabled) return
  const holder = server as WithShortcuts
  const earlier = (holder._shortcutsState?.options.customShortcuts ?? []) as CLIShortcut<Server>[]
  const customShortcuts = firstOfEachKey([...(options.customShortcuts ?? []), ...earlier])
  const builtIn = ('environments' in server ? DEV_SHORTCUTS : PREVIEW_SHORTCUTS) as CLIShortcut<Server>[]
  const shortcuts = firstOfEachKey([...customShortcuts, ...builtIn]).filter(({ action }) => action)
  const press = (key: string, effect: string) =>
    `${colors.dim('  press ')}${colors.bold(`${key} + enter`)}${colors.dim(` to ${effect}`)}`
  if (options.print) server.config.logger.info(colors.dim(colors.green('  ➜')) + press('h', 'show help'))

  let busy = false
  const rl = holder._shortcutsState?.rl ?? readline.createInterface({ input: process.stdin })
  holder._shortcutsState = { rl, options: { customShortcuts } }
  rl.removeAllListeners('line').on('line', async (line) => {
    const key = line.trim().toLowerCase()
    const { logger } = server.config
    if (busy) return
    if (key === 'h') {
      return logger.info(['\n  Shortcuts', ...shortcuts.map((each) => press(each.key, each.description))].join('\n'))
    }
    busy = true
    try {
      await shortcuts.find((each) => each.key.toLowerCase() === key)?.action!(server)
    } catch (error) {
      logger.error(colors.red(`The shortcut "${key}" failed: ${(error as Error).stack}`))
    } finally {
      busy = false
    }
  })
}

/** Lets go of standard input, which would keep the process alive. */
export function unbindCLIShortcuts(server: WithShortcuts): void {
  server._shortcutsState?.rl.close()
  server._shortcutsState = undefined
}

function firstOfEachKey<Shortcut extends { key: string }>(shortcuts: Shortcut[]): Shortcut[] {
  return shortcuts.filter(({ key }, index) => shortcuts.findIndex((other) => other.key === key) === index)
}
