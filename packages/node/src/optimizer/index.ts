import { BaseEnvironment } from '../config/environment.ts'
import type { ResolvedConfig } from '../config/types.ts'
import { colors } from '../log/colors.ts'
import { codedError } from '../log/errors.ts'
import { createEnvironmentPluginContainer } from '../server/container/container.ts'
import type { DevEnvironment } from '../server/environment.ts'
import { Optimizer } from './optimizer.ts'
import type { DepOptimizationMetadata, DepsOptimizer } from './types.ts'

export function createDepsOptimizer(environment: DevEnvironment): DepsOptimizer {
  return new Optimizer(environment)
}

/** Scans and bundles with no server, leaving the result for the next one. */
export async function optimizeDeps(
  config: ResolvedConfig,
  force = false,
  asCommand = false,
): Promise<DepOptimizationMetadata> {
  const environment = Object.assign(new BaseEnvironment('client', config), { mode: 'scan' as const })
  const pluginContainer = await createEnvironmentPluginContainer(environment, environment.plugins)
  const optimizer = new Optimizer(Object.assign(environment, { pluginContainer }))
  const { metadata } = optimizer
  await optimizer.init(force)
  const wasCurrent = Object.keys(metadata.optimized).length > 0
  await optimizer.finish()
  if (optimizer.failed.size > 0) {
    const help = 'Mend them, or list them in `optimizeDeps.exclude`.'
    throw codedError(
      'OPTIMIZE_FAILED',
      `These dependencies cannot be bundled: ${[...optimizer.failed.keys()].join(', ')}. ${help}`,
    )
  }
  const ids = Object.keys(metadata.optimized)
  if (asCommand && wasCurrent) config.logger.info('The dependencies are up to date. Use --force to bundle them again.')
  else if (asCommand) config.logger.info(`Optimized dependencies: ${colors.yellow(ids.join(', ') || 'none')}`)
  return metadata
}
