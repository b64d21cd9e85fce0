import { cac } from 'cac'
import { colors } from './log/colors.ts'
import { type Flags, declareCommands, normalizeFlags } from './cli/flags.ts'
import { version, vivaceVersion } from './version.ts'

type Commands = typeof import('./cli/commands.ts')

/** Modules ask for their debug channels as they load, so this comes before they are imported. */
function enableDebugging({ debug, filter }: Flags): void {
  if (!debug) return
  const channels = debug === true ? ['*'] : debug.split(',')
  process.env.DEBUG = [process.env.DEBUG, ...channels.map((channel) => `vite:${channel}`)].filter(Boolean).join(',')
  if (filter) process.env.VITE_DEBUG_FILTER = filter
}

export async function runCli(argv: string[]): Promise<void> {
  const cli = cac('vite')
  declareCommands(cli, (name: keyof Commands) => async (root: string | undefined, given: Flags) => {
    const flags = normalizeFlags(given)
    enableDebugging(flags)
    if (flags.profile) await (await import('./cli/profile.ts')).startProfiler(flags.profile)
    await (await import('./cli/commands.ts'))[name](root, flags)
  })
  cli.help().version(`${version} (vivace ${vivaceVersion})`)
  try {
    cli.parse(argv, { run: false })
    await cli.runMatchedCommand()
  } catch (error) {
    if ((error as Error).name !== 'CACError') throw error
    console.error(colors.red(`${(error as Error).message}. \`vite --help\` lists the commands and their options.`))
    process.exitCode = 1
  }
}
