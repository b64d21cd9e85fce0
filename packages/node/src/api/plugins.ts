export { createFilter, withFilter, type FilterPattern } from '../plugin/filter.ts'
export type {
  BuildAppHook,
  ConfigPluginContext,
  CustomPluginOptionsVite,
  HookHandler,
  MinimalPluginContextWithoutEnvironment,
  Plugin,
  PluginOption,
  PreviewServerHook,
  Rolldown,
  Rollup,
  ServerHook,
} from '../plugin/types.ts'
