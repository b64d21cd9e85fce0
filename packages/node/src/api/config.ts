import type { resolveConfig as resolveConfigNow } from '../config/resolve.ts'

export const resolveConfig: typeof resolveConfigNow = async (...parameters) =>
  (await import('../config/resolve.ts')).resolveConfig(...parameters)

export { defineConfig } from '../config/define.ts'
export { loadEnv, resolveEnvPrefix } from '../config/env.ts'
export { type Environment, perEnvironmentState } from '../config/environment.ts'
export { loadConfigFromFile } from '../config/load.ts'
export { mergeAlias, mergeConfig } from '../config/merge.ts'
export { perEnvironmentPlugin, type PluginHookUtils, sortUserPlugins } from '../config/plugins.ts'
export type * from '../config/types.ts'
export { buildErrorMessage } from '../log/errors.ts'
export { createLogger } from '../log/logger.ts'
export type { LogErrorOptions, Logger, LoggerOptions, LogLevel, LogOptions, LogType } from '../log/logger.ts'
export { normalizePath } from '../paths/normalize.ts'
export { searchForWorkspaceRoot } from '../paths/packages.ts'
export { isCSSRequest } from '../paths/urls.ts'
export * from '../version.ts'
export type * from '../../../../types/importGlob.d.ts'
