import { mergeConfig } from '../config/merge.ts'
import { resolveConfig } from '../config/resolve.ts'
import type { InlineConfig } from '../config/types.ts'
import { createRunnableDevEnvironment } from './runnable.ts'

export interface RunnerImportResult<Exports> {
  module: Exports
  /** The project's files that the module imported, directly or not. */
  dependencies: string[]
}

export async function runnerImport<Exports>(
  moduleId: string,
  inlineConfig: InlineConfig = {},
): Promise<RunnerImportResult<Exports>> {
  const conditions = process.features.require_module ? ['node', 'module-sync'] : ['node']
  const fixed: InlineConfig = {
    configFile: false,
    envDir: false,
    environments: {
      inline: {
        consumer: 'server',
        dev: { moduleRunnerTransform: true },
        resolve: { external: true, mainFields: [], conditions },
      },
    },
  }
  const config = await resolveConfig(mergeConfig(inlineConfig, fixed), 'serve')
  const environment = createRunnableDevEnvironment('inline', config, {
    hot: false,
    runnerOptions: { hmr: { logger: false } },
  })
  await environment.init()
  try {
    const module = await environment.runner.import<Exports>(moduleId)
    const others = [...environment.runner.evaluatedModules.idToModuleMap.values()].filter(
      ({ meta, exports }) => meta && !('externalize' in meta) && exports !== module,
    )
    return { module, dependencies: [...new Set(others.map(({ file }) => file))] }
  } finally {
    await environment.close()
  }
}
