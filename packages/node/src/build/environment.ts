import { BaseEnvironment } from '../config/environment.ts'
import { mergeConfig } from '../config/merge.ts'
import type { EnvironmentOptions, ResolvedConfig, ResolvedEnvironmentOptions } from '../config/types.ts'
import { codedError } from '../log/errors.ts'
import type { Manifest } from '../plugins/build/manifest.ts'

export class BuildEnvironment extends BaseEnvironment {
  mode = 'build' as const
  /** Set once the builder has built it. */
  isBuilt = false
  /** Set once a builder has built it, whether or not `build.manifest` writes it to a file. */
  manifest?: Manifest
  /** @internal Whether anything can read `manifest` after the build. */
  _isHeld = false

  constructor(name: string, config: ResolvedConfig, setup?: { options?: EnvironmentOptions }) {
    const options = config.environments[name]
    if (!options) throw codedError('INVALID_OPTION', `Environment "${name}" is not defined in the config.`)
    super(name, config, setup?.options ? (mergeConfig(options, setup.options) as ResolvedEnvironmentOptions) : options)
  }

  async init(): Promise<void> {
    this._initiated = true
  }
}
