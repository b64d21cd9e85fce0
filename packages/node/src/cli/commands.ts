import type { InlineConfig } from '../config/types.ts'
import { keepCompiledCode } from '../loader/index.ts'
import { colors } from '../log/colors.ts'
import { buildErrorMessage, type CodedError, codedError, isOwnError, labelledMessage } from '../log/errors.ts'
import { createLogger } from '../log/logger.ts'
import { failIfStalled, stallError } from '../plugin/stalls.ts'
import type { Plugin } from '../plugin/types.ts'
import type { CLIShortcut } from '../server/shortcuts.ts'
import type { ViteDevServer } from '../server/types.ts'
import { version, vivaceVersion } from '../version.ts'
import type { Flags } from './flags.ts'
import { takeLock } from './lock.ts'

type Command = (root: string | undefined, flags: Flags) => Promise<void>

/** By this time a dev server has usually run the code that serves a page. */
const FIRST_PAGE_MS = 3000

/** The flags among `names` that were given. One that was not must leave the config file's value alone. */
function given<Name extends keyof Flags>(flags: Flags, ...names: Name[]): Pick<Flags, Name> {
  return Object.fromEntries(
    names.filter((name) => flags[name] !== undefined).map((name) => [name, flags[name]]),
  ) as Pick<Flags, Name>
}

function explain(error: unknown, isNested = false): string {
  if (!(error instanceof Error)) return colors.red(String(error))
  // The stack of an error that we raised for bad input says nothing about that input.
  const { code, frame, plugin, cause } = error as CodedError
  const isInputError =
    isOwnError(error) || Boolean(frame) || (typeof code === 'string' && !plugin && !code.startsWith('ERR_'))
  const text = buildErrorMessage(
    error,
    [colors.red(labelledMessage(error))],
    !isInputError || Boolean(process.env.DEBUG),
  )
  return cause instanceof Error && !isNested && !error.message.includes(cause.message)
    ? `${text}\nCaused by: ${explain(cause, true)}`
    : text
}

function command(activity: string, run: (inline: InlineConfig, flags: Flags) => Promise<void>): Command {
  return async (root, flags) => {
    const common = given(flags, 'base', 'mode', 'logLevel', 'clearScreen', 'configLoader')
    try {
      const running = run({ root, configFile: flags.config, forceOptimizeDeps: flags.force, ...common }, flags)
      await failIfStalled(running, () => stallError('The config or one of its plugins'))
    } catch (error) {
      createLogger(flags.logLevel).error(`${colors.red(`error ${activity}:`)}\n${explain(error)}`)
      process.exit(1)
    }
  }
}

function profileShortcut(): CLIShortcut<ViteDevServer> {
  return {
    key: 'p',
    description: 'start or stop the profiler',
    async action() {
      const { startProfiler, stopProfiler } = await import('./profile.ts')
      if (!stopProfiler()) await startProfiler(true)
    },
  }
}

export const dev = command('when starting dev server', async (inline, flags) => {
  const { createServer } = await import('../api/server.ts')
  let lock: ReturnType<typeof takeLock> | undefined
  // Taken before the server touches the cache. A restart resolves the config again, and keeps the lock.
  const locking: Plugin = {
    name: 'vite:command-lock',
    configureServer: { order: 'pre', handler: ({ config }) => void (lock ??= takeLock('dev', config)) },
  }
  const server = await createServer({
    ...inline,
    server: given(flags, 'host', 'port', 'open', 'cors', 'strictPort'),
    ...(flags.experimentalBundle && { experimental: { bundledDev: true } }),
    plugins: flags.bypassLock ? [] : [locking],
  })
  if (!server.httpServer)
    throw codedError('INVALID_OPTION', 'There is no HTTP server to start, because `server.middlewareMode` is set.')
  await server.listen()
  lock?.publish(server.resolvedUrls)

  const { logger, mode } = server.config
  const title = `${colors.green(`${colors.bold('VITE')} v${version}`)} ${colors.dim(`(Vivace ${vivaceVersion})`)}`
  const badge = mode === 'development' ? '' : `  ${colors.bgGreen(colors.bold(` ${mode} `))}`
  const ready = `${colors.dim('ready in')} ${colors.bold(Math.ceil(performance.now()))} ${colors.dim('ms')}`
  const hasPrinted = process.stdout.bytesWritten > 0 || process.stderr.bytesWritten > 0
  logger.info(`\n  ${title}${badge}  ${ready}\n`, { clear: !hasPrinted })
  server.printUrls()
  server.bindCLIShortcuts({ print: true, customShortcuts: flags.profile ? [profileShortcut()] : [] })
  setTimeout(keepCompiledCode, FIRST_PAGE_MS, 'serve').unref()
})

/** With nothing left to run, Node would go on to free every object, and the engine's graph with them. */
function exitAtOnce(): void {
  if (process.listenerCount('beforeExit') === 0) process.exit()
}

export const build = command('during build', async (inline, flags) => {
  const { createBuilder } = await import('../build/index.ts')
  const options = given(flags, 'target', 'outDir', 'assetsDir', 'assetsInlineLimit', 'ssr', 'sourcemap', 'minify')
  const switches = given(flags, 'manifest', 'ssrManifest', 'emptyOutDir', 'timings')
  const config = { ...inline, build: { ...options, ...switches, ...(flags.watch && { watch: {} }) } }
  const builder = await createBuilder(flags.app ? { ...config, builder: {} } : config, null)
  if (!flags.bypassLock) takeLock('build', builder.config)
  await builder.buildApp()
  process.once('beforeExit', exitAtOnce)
})

export const optimize = command('when optimizing deps', async (inline, flags) => {
  const { optimizeDeps } = await import('../api/resolve.ts')
  const { resolveConfig } = await import('../config/resolve.ts')
  await optimizeDeps(await resolveConfig(inline, 'serve'), flags.force, true)
})

export const preview = command('when starting preview server', async (inline, flags) => {
  const { preview: start } = await import('../api/server.ts')
  const server = await start({
    ...inline,
    build: given(flags, 'outDir'),
    preview: given(flags, 'host', 'port', 'open', 'strictPort'),
  })
  if (!flags.bypassLock) takeLock('preview', server.config).publish(server.resolvedUrls)
  server.printUrls()
  server.bindCLIShortcuts({ print: true })
})
