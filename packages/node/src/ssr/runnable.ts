import type { ModuleRunner } from '../../../module-runner/src/index.ts'
import type { Environment } from '../config/environment.ts'
import type { ResolvedConfig } from '../config/types.ts'
import { DevEnvironment, type DevEnvironmentContext } from '../server/environment.ts'
import { createServerHotChannel } from '../server/hmr/channel.ts'
import { type ServerModuleRunnerOptions, createServerModuleRunner } from './server-runner.ts'

export interface RunnableDevEnvironmentContext extends Omit<DevEnvironmentContext, 'hot'> {
  /** Makes the runner, when it is first used. */
  runner?: (environment: RunnableDevEnvironment, options?: ServerModuleRunnerOptions) => ModuleRunner
  runnerOptions?: ServerModuleRunnerOptions
  hot?: boolean
}

/** An environment whose modules run in the dev server's own process. */
export class RunnableDevEnvironment extends DevEnvironment {
  private _runner: ModuleRunner | undefined
  private readonly _createRunner: () => ModuleRunner

  constructor(name: string, config: ResolvedConfig, context: RunnableDevEnvironmentContext) {
    super(name, config, {
      ...context,
      hot: context.hot ?? true,
      transport: context.transport ?? createServerHotChannel(),
    })
    this._createRunner = () => (context.runner ?? createServerModuleRunner)(this, context.runnerOptions)
  }

  get runner(): ModuleRunner {
    return (this._runner ??= this._createRunner())
  }

  override async close(): Promise<void> {
    await this._runner?.close()
    await super.close()
  }
}

export function createRunnableDevEnvironment(
  name: string,
  config: ResolvedConfig,
  context: RunnableDevEnvironmentContext = {},
): RunnableDevEnvironment {
  return new RunnableDevEnvironment(name, config, context)
}

export function isRunnableDevEnvironment(environment: Environment): environment is RunnableDevEnvironment {
  return environment instanceof RunnableDevEnvironment
}
