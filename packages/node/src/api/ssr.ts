import type { InlineConfig } from '../config/types.ts'
import type { RunnerImportResult } from '../ssr/runner-import.ts'

export type { FetchFunction, FetchResult } from '../../../module-runner/src/index.ts'
export type * from '../html/types.ts'
export { type FetchModuleOptions, fetchModule } from '../ssr/fetch-module.ts'
export { createFetchableDevEnvironment, isFetchableDevEnvironment } from '../ssr/fetchable.ts'
export type { FetchableDevEnvironment, FetchableDevEnvironmentContext } from '../ssr/fetchable.ts'
export type * from '../ssr/options.ts'
export { createRunnableDevEnvironment, isRunnableDevEnvironment } from '../ssr/runnable.ts'
export type { RunnableDevEnvironment, RunnableDevEnvironmentContext } from '../ssr/runnable.ts'
export { createServerModuleRunner, createServerModuleRunnerTransport } from '../ssr/server-runner.ts'
export type { ServerModuleRunnerOptions } from '../ssr/server-runner.ts'

/** Runs one module through the plugins of `inlineConfig`, with no server. Config files and `.env` are not read. */
export async function runnerImport<Exports>(
  moduleId: string,
  inlineConfig?: InlineConfig,
): Promise<RunnerImportResult<Exports>> {
  return (await import('../ssr/runner-import.ts')).runnerImport(moduleId, inlineConfig)
}
