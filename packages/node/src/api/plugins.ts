export { createFilter, withFilter, type FilterPattern } from '../plugin/filter.ts'
export type {
  BuildAppHook,
  ConfigPluginContext,
  CustomPluginOptionsVite,
  HookHandler,
  MinimalPluginContextWithoutEnvironment,
  Plugin,
  PluginOption,
  Rolldown,
  Rollup,
} from '../plugin/types.ts'
