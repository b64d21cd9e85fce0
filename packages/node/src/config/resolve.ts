import { BASELINE_TARGET, resolveBuildEnvironmentOptions, resolveBuilderOptions } from '../build/options.ts'
import { defineComputed } from '../bundler/output/computed.ts'
import { resolveScriptOptions } from '../code/options.ts'
import { resolveCSSOptions } from '../css/options.ts'
import { colors } from '../log/colors.ts'
import { createDebugger } from '../log/debug.ts'
import type { Logger } from '../log/logger.ts'
import { resolvePath, withTrailingSlash } from '../paths/normalize.ts'
import type { PackageCache } from '../paths/packages.ts'
import { tryDecodeURI } from '../paths/urls.ts'
import type { Plugin } from '../plugin/types.ts'
import { resolvePreviewOptions } from '../preview/options.ts'
import { createConfigResolver } from '../resolve/id-resolver.ts'
import { resolveAliasOptions, resolveResolveOptions } from '../resolve/options.ts'
import { resolveDevEnvironmentOptions, resolveServerOptions } from '../server/options.ts'
import { resolveBase } from './base.ts'
import { loadEnv, resolveEnvPrefix } from './env.ts'
import { buildOptionsOf, resolveEnvironmentOptions } from './environments.ts'
import { resolveFolders } from './folders.ts'
import { resolveFutureOptions } from './future.ts'
import { gatherConfig } from './gather.ts'
import { loggerOf, runEnvironmentHooks, runResolvedHooks } from './hooks.ts'
import { inheritEnvironments } from './inherit.ts'
import { createAssetMatcher, createDenyMatcher } from './matchers.ts'
import { toArray } from './merge.ts'
import { createPipeline } from './pipeline.ts'
import { assignEnvironmentPlugins, createPluginHookUtils } from './plugins.ts'
import type { ConfigEnv, InlineConfig, ResolvedConfig, ResolvedEnvironmentOptions } from './types.ts'
import { validateConfig } from './validate.ts'
import { warnAboutConfig } from './warnings.ts'
import { resolveWorkerOptions } from './worker.ts'

const resolvedConfigs = new WeakSet<object>()

export function isResolvedConfig(config: InlineConfig | ResolvedConfig): config is ResolvedConfig {
  return resolvedConfigs.has(config)
}

/** A `.env` file may ask for a development build, but not for a production dev server, which breaks HMR. */
function applyNodeEnvOfFiles(logger: Logger): void {
  const wanted = process.env.VITE_USER_NODE_ENV
  if (wanted === 'development') process.env.NODE_ENV = wanted
  else if (wanted)
    logger.warn(colors.yellow(`NODE_ENV=${wanted} is not supported in a .env file, only development is.`))
}

/** The top-level `ssr` option shows what the environment of that name ended up with. */
function ssrView({ ssr }: InlineConfig, environment: ResolvedEnvironmentOptions | undefined): ResolvedConfig['ssr'] {
  const { external, noExternal, conditions, externalConditions } = environment?.resolve ?? {}
  return {
    ...ssr,
    target: ssr?.target ?? 'node',
    optimizeDeps: environment?.optimizeDeps ?? {},
    external,
    noExternal,
    resolve: { ...ssr?.resolve, conditions, externalConditions },
  }
}

function createToken(): string {
  return Buffer.from(crypto.getRandomValues(new Uint8Array(12))).toString('base64url')
}

/** The builder passes `patchConfig` and `patchPlugins`, to resolve the config for one environment. */
export async function resolveConfig(
  inlineConfig: InlineConfig,
  command: ConfigEnv['command'],
  defaultMode = 'development',
  defaultNodeEnv = 'development',
  isPreview = false,
  patchConfig?: (config: ResolvedConfig) => void,
  patchPlugins?: (plugins: Plugin[]) => void,
): Promise<ResolvedConfig> {
  const hadNodeEnv = Boolean(process.env.NODE_ENV)
  process.env.NODE_ENV ||= defaultNodeEnv
  const { config, plugins: userPlugins, env, file } = await gatherConfig(inlineConfig, command, defaultMode, isPreview)
  validateConfig(config)
  const { mode } = env
  const isBuild = command === 'build'
  const logger = loggerOf(config)
  const packageCache: PackageCache = new Map()
  const folders = resolveFolders(config, packageCache)

  const requested = inheritEnvironments(config, isBuild)
  const isSsrTargetWebworker = config.ssr?.target === 'webworker'
  await runEnvironmentHooks(requested, userPlugins, { ...env, isSsrTargetWebworker }, logger)
  const alias = resolveAliasOptions(config.resolve?.alias, logger)
  const shared = { config, isBuild, alias, logger, safeModulePaths: new Set<string>() }
  const environments = Object.fromEntries(
    Object.entries(requested).map(([name, options]) => [name, resolveEnvironmentOptions(name, options, shared)]),
  )
  const { conditions, mainFields } = requested.client.resolve ?? {}

  const variables = loadEnv(mode, folders.envDir, resolveEnvPrefix(config))
  if (!hadNodeEnv) applyNodeEnvOfFiles(logger)
  const isProduction = process.env.NODE_ENV === 'production'
  const rawBase = resolveBase(config.base, { isBuild, isSsrBuild: Boolean(config.build?.ssr) }, logger)
  const base = withTrailingSlash(rawBase)
  const packs = config.server?.packs ?? (config.experimental?.bundledDev ? 'always' : undefined)
  const server = resolveServerOptions(folders.root, { ...config.server, packs }, logger)
  const rawAssetsInclude = toArray(config.assetsInclude ?? [])
  const plugins: Plugin[] = []

  const resolved: ResolvedConfig = {
    ...config,
    ...folders,
    ...resolveScriptOptions(config, isProduction, logger),
    ...createPluginHookUtils(plugins),
    configFile: file?.path,
    configFileDependencies: file?.dependencies.map((dependency) => resolvePath(dependency)) ?? [],
    inlineConfig,
    command,
    mode,
    isProduction,
    isWorker: false,
    mainConfig: null,
    bundleChain: [],
    base,
    rawBase,
    decodedBase: tryDecodeURI(base) ?? base,
    env: { ...variables, BASE_URL: rawBase, MODE: mode, DEV: !isProduction, PROD: isProduction },
    appType: config.appType ?? 'spa',
    plugins,
    environments,
    resolve: resolveResolveOptions({ ...config.resolve, conditions, mainFields }, { alias }),
    optimizeDeps: environments.client.optimizeDeps,
    ssr: ssrView(config, environments.ssr),
    dev: resolveDevEnvironmentOptions(config.dev, undefined, undefined),
    build: resolveBuildEnvironmentOptions(buildOptionsOf(config), logger),
    builder: resolveBuilderOptions(config.builder),
    css: resolveCSSOptions(config.css, [...BASELINE_TARGET]),
    worker: resolveWorkerOptions(config, env, logger, () => resolved),
    server,
    preview: resolvePreviewOptions(config.preview, server),
    // Packs change nothing for plugins, so none must take its path for Vite's bundled mode.
    experimental: {
      importGlobRestoreExtension: false,
      hmrPartialAccept: false,
      ...config.experimental,
      bundledDev: false,
    },
    future: resolveFutureOptions(config.future),
    devtools: false,
    logger,
    packageCache,
    rawAssetsInclude,
    assetsInclude: createAssetMatcher(rawAssetsInclude),
    fsDenyGlob: createDenyMatcher(server.fs.deny),
    safeModulePaths: shared.safeModulePaths,
    webSocketToken: '',
    createResolver: (options) => createConfigResolver(resolved)(options),
  }
  // A build has no use for the token, and so need not load Node's cryptography.
  let token: string | undefined
  defineComputed(resolved, 'webSocketToken', () => (token ??= createToken()))
  resolvedConfigs.add(resolved)

  patchConfig?.(resolved)
  plugins.push(...(await createPipeline(resolved, userPlugins)))
  patchPlugins?.(plugins)
  await runResolvedHooks(resolved)
  // Plugins set the older name of the option as late as this.
  if (resolved.build.ssrEmitAssets && environments.ssr) environments.ssr.build.emitAssets = true
  await assignEnvironmentPlugins(resolved)
  warnAboutConfig(config, resolved)
  createDebugger('vite:config')?.('using resolved config: %O', {
    ...resolved,
    plugins: plugins.map(({ name }) => name),
  })
  return resolved
}
