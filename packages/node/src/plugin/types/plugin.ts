import type { ViteBuilder } from '../../build/index.ts'
import type { PartialEnvironment } from '../../config/environment.ts'
import type { ConfigEnv, EnvironmentOptions, ResolvedConfig, UserConfig } from '../../config/types.ts'
import type { IndexHtmlTransform } from '../../html/types.ts'
import type { PreviewServer } from '../../preview/types.ts'
import type { DevEnvironment } from '../../server/environment.ts'
import type { ModuleNode } from '../../server/graph/mixed.ts'
import type { EnvironmentModuleNode } from '../../server/graph/node.ts'
import type { HmrContext, HotUpdateOptions, ViteDevServer } from '../../server/types.ts'
import type { ConfigPluginContext, MinimalPluginContext, MinimalPluginContextWithoutEnvironment } from './context.ts'
import type { PluginContext } from './context.ts'
import type { BundlerPlugin, ObjectHook } from './hooks.ts'
import type { CustomPluginOptions } from './modules.ts'

type Awaitable<T> = T | Promise<T>
type Bare = MinimalPluginContextWithoutEnvironment

/** A function that it returns runs after the built-in middlewares are in place. */
export type ServerHook = (this: Bare, server: ViteDevServer) => Awaitable<(() => void) | void>
export type PreviewServerHook = (this: Bare, server: PreviewServer) => Awaitable<(() => void) | void>
export type CloseServerHook = (this: Bare, context: { reason: 'restart' | 'close' }) => Awaitable<void>
export type ClosePreviewServerHook = (this: Bare) => Awaitable<void>
export type BuildAppHook = (this: Bare, builder: ViteBuilder) => Promise<void>

// oxlint-disable-next-line no-explicit-any -- other plugins read `api` without knowing its type
export interface Plugin<Api = any> extends BundlerPlugin<Api> {
  /** Places the plugin before the core plugins, or after the build plugins. */
  enforce?: 'pre' | 'post'
  apply?: 'serve' | 'build' | ((this: void, config: UserConfig, env: ConfigEnv) => boolean)
  /** Keeps the plugin, drops it or gives others in its place, for one environment. */
  applyToEnvironment?: (environment: PartialEnvironment) => Awaitable<boolean> | PluginOption
  /** One instance serves every environment of an app build. */
  sharedDuringBuild?: boolean
  /** In dev, `buildStart` and `buildEnd` run for each environment and not for the client alone. */
  perEnvironmentStartEndDuringDev?: boolean
  /** The same for `watchChange`. */
  perEnvironmentWatchChangeDuringDev?: boolean

  config?: ObjectHook<
    (
      this: ConfigPluginContext,
      config: UserConfig,
      env: ConfigEnv,
    ) => Awaitable<Omit<UserConfig, 'plugins'> | null | void>
  >
  configEnvironment?: ObjectHook<
    (
      this: ConfigPluginContext,
      name: string,
      options: EnvironmentOptions,
      env: ConfigEnv & { isSsrTargetWebworker?: boolean },
    ) => Awaitable<EnvironmentOptions | null | void>
  >
  configResolved?: ObjectHook<(this: Bare, config: ResolvedConfig) => Awaitable<void>>
  configureServer?: ObjectHook<ServerHook>
  configurePreviewServer?: ObjectHook<PreviewServerHook>
  /** Runs once the server has stopped, for good or before a restart. */
  closeServer?: ObjectHook<CloseServerHook>
  closePreviewServer?: ObjectHook<ClosePreviewServerHook>
  transformIndexHtml?: IndexHtmlTransform
  buildApp?: ObjectHook<BuildAppHook>
  /** Chooses the modules that a changed file updates, in each environment. */
  hotUpdate?: ObjectHook<
    (
      this: MinimalPluginContext & { environment: DevEnvironment },
      options: HotUpdateOptions,
    ) => Awaitable<EnvironmentModuleNode[] | void>
  >
  /** The older form of `hotUpdate`, which sees the client and the server together. */
  handleHotUpdate?: ObjectHook<(this: Bare, context: HmrContext) => Awaitable<ModuleNode[] | void>>
  /** Never called, since `transform` always runs. */
  shouldTransformCachedModule?: ObjectHook<
    (this: PluginContext, module: { code: string; id: string; meta: CustomPluginOptions }) => boolean | null | void
  >
}

export type PluginWithRequiredHook<Name extends keyof Plugin> = Plugin & { [Key in Name]-?: NonNullable<Plugin[Key]> }
export type FalsyPlugin = false | null | undefined
export type PluginOption = Awaitable<Plugin | { name: string } | FalsyPlugin | PluginOption[]>
