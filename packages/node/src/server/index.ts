// The dev server's life. The object that the user holds stays the same, while each restart makes a new `Run`.
import { mergeConfig } from '../config/merge.ts'
import { isResolvedConfig, resolveConfig } from '../config/resolve.ts'
import type { InlineConfig, ResolvedConfig } from '../config/types.ts'
import { codedError } from '../log/errors.ts'
import { closeOnTermination } from './http/signals.ts'
import { createRun, type Run } from './run.ts'
import { bindCLIShortcuts, unbindCLIShortcuts } from './shortcuts.ts'
import type { ViteDevServer } from './types.ts'

const configsInUse = new WeakSet<ResolvedConfig>()

export async function createServer(inlineConfig: InlineConfig | ResolvedConfig = {}): Promise<ViteDevServer> {
  const config = isResolvedConfig(inlineConfig) ? inlineConfig : await resolveConfig(inlineConfig, 'serve')
  if (config.command !== 'serve')
    throw codedError('INVALID_OPTION', 'Config was resolved for a "build", expected a "serve" command.')
  if (configsInUse.has(config))
    throw codedError('INVALID_OPTION', 'There is already a server associated with the config.')
  configsInUse.add(config)

  let run: Run
  let restarting: Promise<void> | undefined
  let wanted: { forceOptimize: boolean } | undefined
  let isClosed = false
  let ignoreTermination: (() => void) | undefined

  const controls = {
    async close() {
      isClosed = true
      ignoreTermination?.()
      unbindCLIShortcuts(server)
      await run?.close('close')
    },
    restart(forceOptimize = false) {
      // A request during a restart may come from a later save, so another restart follows.
      wanted = { forceOptimize: forceOptimize || Boolean(wanted?.forceOptimize) }
      return (restarting ??= restartWhileWanted())
    },
  }

  async function restartWhileWanted(): Promise<void> {
    // Requests of one tick make one restart.
    await Promise.resolve()
    try {
      for (let request; (request = wanted);) {
        wanted = undefined
        await replaceRun(request.forceOptimize)
      }
    } finally {
      restarting = undefined
    }
  }

  async function replaceRun(forceOptimize: boolean): Promise<void> {
    const old = run
    const { inlineConfig: given, logger } = server.config
    const oldUrls = JSON.stringify(server.resolvedUrls)
    const wasListening = Boolean(server.httpServer?.listening)
    isClosed = false
    try {
      const fresh = await resolveConfig(
        forceOptimize ? mergeConfig(given, { forceOptimizeDeps: true }) : given,
        'serve',
      )
      // Forcing holds for this restart alone.
      Object.assign(fresh, { inlineConfig: given })
      run = await createRun(fresh, controls, server)
    } catch (error) {
      logger.error((error as Error).message, { timestamp: true })
      return logger.error('server restart failed', { timestamp: true })
    }
    await old.close('restart')
    if (isClosed) return run.close('close')
    run.takeOver(server)

    if (server.config.server.middlewareMode) await run.start()
    else if (wasListening) await server.listen(run.configuredPort === old.configuredPort ? old.port : undefined, true)
    server.config.logger.info('server restarted.', { timestamp: true })
    if (server._shortcutsState) bindCLIShortcuts(server, {}, true)
    if (server.resolvedUrls && JSON.stringify(server.resolvedUrls) !== oldUrls) {
      server.config.logger.info('')
      server.printUrls()
    }
  }

  const server = {} as ViteDevServer
  run = await createRun(config, controls)
  run.takeOver(server)
  if (config.server.middlewareMode) await run.start()
  else ignoreTermination = closeOnTermination(controls.close)
  return server
}
