// The build of one environment.
import path from 'node:path'
import { type Bundle, createBundle } from '../bundler/index.ts'
import { sessions } from '../bundler/output/session.ts'
import type { RolldownOutput } from '../bundler/output/types.ts'
import { WriteTransaction } from '../bundler/output/write/transaction.ts'
import { keepCompiledCode } from '../loader/index.ts'
import { colors } from '../log/colors.ts'
import { vivaceVersion } from '../version.ts'
import type { BuildResult } from './builder.ts'
import { resolveInputOptions } from './bundler-options.ts'
import type { BuildEnvironment } from './environment.ts'
import { resolveOutputs } from './outputs.ts'
import { BuildMonitor, formatDuration } from './report/monitor.ts'

export async function buildEnvironment(environment: BuildEnvironment): Promise<BuildResult> {
  const { config, logger, name } = environment
  const activity = colors.green(`building ${name} environment for ${config.mode}...`)
  logger.info(`${colors.cyan(`vivace v${vivaceVersion}`)} ${activity}`)
  if (config.build.watch) return (await import('./watch/watcher.ts')).watchBuild(environment)

  const start = performance.now()
  try {
    const result = await buildOnce(environment)
    logger.info(colors.green(`✓ built in ${formatDuration(performance.now() - start)}`))
    return result
  } catch (error) {
    logger.error(`${colors.red('✗')} Build failed in ${formatDuration(performance.now() - start)}`)
    throw error
  }
}

export interface Rebuild {
  previous: Bundle | undefined
  /** Hands over the bundle before it can fail, since its files have to be watched either way. */
  onBundle(bundle: Bundle): void
}

export async function buildOnce(
  environment: BuildEnvironment,
  rebuild?: Rebuild,
): Promise<RolldownOutput | RolldownOutput[]> {
  const { build, cacheDir, inlineConfig, mode } = environment.config
  const outputs = resolveOutputs(environment)
  const cache = {
    directory: path.join(cacheDir, 'build'),
    name: `${environment.name}-${mode}`.replace(/[^\w-]/g, '_'),
    ignoreExisting: inlineConfig.forceOptimizeDeps,
  }
  const settings = {
    cache: build.cache === false ? undefined : cache,
    watchMode: !!rebuild,
    previous: rebuild?.previous,
  }
  const monitor = new BuildMonitor(environment)
  const transaction = new WriteTransaction(cacheDir)
  const isWrite = build.write && !build.watch?.skipWrite
  let bundle: Bundle | undefined
  sessions.set(environment, { transaction, onPhase: (phase, running) => monitor.enter(phase, running) })
  try {
    bundle = await createBundle(
      { ...resolveInputOptions(environment), output: outputs } as object,
      environment,
      settings,
    )
    rebuild?.onBundle(bundle)
    const results: RolldownOutput[] = []
    for (const output of [outputs].flat())
      results.push(await (isWrite ? bundle.write(output) : bundle.generate(output)))
    monitor.enter('close')
    await bundle.close()
    transaction.commit()
    monitor.finish()
    keepCompiledCode('build')
    return Array.isArray(outputs) ? results : results[0]
  } catch (error) {
    monitor.stop()
    // The first failure is the one to report. Files go back last, since `closeBundle` hooks may write too.
    await bundle?.close().catch(() => {})
    transaction.rollBack()
    throw error
  } finally {
    sessions.delete(environment)
  }
}
