import type { BuildEnvironment } from '../build/environment.ts'
import { colors } from '../log/colors.ts'
import { codedError } from '../log/errors.ts'
import type { Logger } from '../log/logger.ts'
import type { Plugin } from '../plugin/types.ts'
import type { DevEnvironment } from '../server/environment.ts'
import type { ResolvedConfig, ResolvedEnvironmentOptions } from './types.ts'

/** The whole config, with one environment's options in front of the top-level ones. */
export type EnvironmentConfig = ResolvedConfig & ResolvedEnvironmentOptions

function labelledLogger(name: string, config: ResolvedConfig): Logger {
  const palette = [colors.blue, colors.magenta, colors.green, colors.gray]
  const paint = palette[Math.max(Object.keys(config.environments).indexOf(name), 0) % palette.length]
  const environment = colors.dim(paint(`(${name})`))
  // `config.logger` is read at each call, because plugins replace it and its methods.
  return {
    get hasWarned() {
      return config.logger.hasWarned
    },
    info: (message, options) => config.logger.info(message, { ...options, environment }),
    warn: (message, options) => config.logger.warn(message, { ...options, environment }),
    warnOnce: (message, options) => config.logger.warnOnce(message, { ...options, environment }),
    error: (message, options) => config.logger.error(message, { ...options, environment }),
    clearScreen: (type) => config.logger.clearScreen(type),
    hasErrorLogged: (error) => config.logger.hasErrorLogged(error),
  }
}

/** An environment before it has plugins: what `applyToEnvironment` receives. */
export class PartialEnvironment {
  name: string
  config: EnvironmentConfig
  logger: Logger
  /** @internal */
  _options: ResolvedEnvironmentOptions
  /** @internal */
  _topLevelConfig: ResolvedConfig

  constructor(name: string, config: ResolvedConfig, options: ResolvedEnvironmentOptions = config.environments[name]) {
    if (!/^[\w$]+$/.test(name)) {
      const rule = 'Environment names must only contain alphanumeric characters and "$", "_".'
      throw codedError('INVALID_OPTION', `Invalid environment name "${name}". ${rule}`)
    }
    this.name = name
    this._options = options
    this._topLevelConfig = config
    this.logger = labelledLogger(name, config)
    // A live view: plugins change both objects after environments exist.
    this.config = new Proxy(options, {
      get: (own, key) => (key === 'logger' ? this.logger : Reflect.get(key in own ? own : config, key)),
    }) as EnvironmentConfig
  }

  getTopLevelConfig(): ResolvedConfig {
    return this._topLevelConfig
  }
}

export class BaseEnvironment extends PartialEnvironment {
  /** @internal */
  _initiated = false

  get plugins(): readonly Plugin[] {
    return this.config.plugins
  }
}

/** Keeps `Environment` open, so that code which tests for `mode !== 'build'` does not assume the dev server. */
export interface UnknownEnvironment extends BaseEnvironment {
  mode: 'unknown'
}

/** The environment in which dependencies are discovered. */
export interface ScanEnvironment extends BaseEnvironment {
  mode: 'scan'
}

export type Environment = DevEnvironment | BuildEnvironment | ScanEnvironment | UnknownEnvironment

/** Gives a plugin one value for each environment, made on first use. */
export function perEnvironmentState<State>(
  create: (environment: Environment) => State,
): (context: { environment: Environment }) => State {
  const states = new WeakMap<Environment, State>()
  return ({ environment }) => {
    if (!states.has(environment)) states.set(environment, create(environment))
    return states.get(environment)!
  }
}
