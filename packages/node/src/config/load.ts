import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { colors } from '../log/colors.ts'
import { createDebugger } from '../log/debug.ts'
import { codedError } from '../log/errors.ts'
import { createLogger, type Logger, type LogLevel } from '../log/logger.ts'
import { isFile, normalizePath } from '../paths/index.ts'
import { isObject } from './merge.ts'
import type { ConfigEnv, ConfigLoader, UserConfig, UserConfigExport } from './types.ts'

const FILE_NAMES = ['js', 'mjs', 'ts', 'cjs', 'mts', 'cts'].map((extension) => `vite.config.${extension}`)

export interface LoadedConfig {
  path: string
  config: UserConfig
  /** The files of the project that the config is made of. */
  dependencies: string[]
}

export interface ConfigModule {
  // In an object, so that a promise is not awaited on the way.
  exported: UserConfigExport
  dependencies: string[]
}

let loads = 0

const LOADERS: Record<ConfigLoader, (file: string) => Promise<ConfigModule>> = {
  bundle: async (file) => (await import('./file/evaluate.ts')).loadBundled(file),
  async native(file) {
    const { default: exported } = await import(`${pathToFileURL(file)}?t=${Date.now()}-${loads++}`)
    return { exported, dependencies: [] }
  },
  async runner(file) {
    const { runnerImport } = await import('../api/ssr.ts')
    const { module, dependencies } = await runnerImport<{ default: UserConfigExport }>(file)
    return { exported: module.default, dependencies }
  },
}

/** Loads `configFile`, or else the `vite.config.*` in `configRoot`. Gives `null` where there is none. */
export async function loadConfigFromFile(
  configEnv: ConfigEnv,
  configFile?: string,
  configRoot: string = process.cwd(),
  logLevel?: LogLevel,
  customLogger?: Logger,
  configLoader: ConfigLoader = 'bundle',
): Promise<LoadedConfig | null> {
  if (!Object.hasOwn(LOADERS, configLoader)) {
    throw codedError('INVALID_OPTION', `Unsupported configLoader: ${configLoader}. Use "bundle", "runner" or "native".`)
  }
  const file = configFile
    ? path.resolve(configFile)
    : FILE_NAMES.map((name) => path.resolve(configRoot, name)).find(isFile)
  if (!file) return null
  const debug = createDebugger('vite:config')
  try {
    if (!isFile(file)) throw codedError('UNRESOLVED_ENTRY', `The config file ${file} does not exist.`)
    const { exported, dependencies } = await LOADERS[configLoader](file)
    const config = await (typeof exported === 'function' ? exported(configEnv) : exported)
    if (!isObject(config)) {
      throw codedError('INVALID_CONFIG', 'config must export or return an object, as in `export default {}`.', {
        id: file,
      })
    }
    debug?.(`loaded ${file}`)
    return { path: normalizePath(file), config, dependencies }
  } catch (error) {
    createLogger(logLevel, { customLogger }).error(colors.red(`failed to load config from ${file}`), {
      error: error as Error,
    })
    throw error
  }
}
