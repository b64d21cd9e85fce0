import type { Plugin } from '../plugin/types.ts'
import { devToolsPlugins, wantsDevTools, warnOfNoEffect } from './devtools.ts'
import { runConfigHooks, selectPlugins } from './hooks.ts'
import { loadConfigFromFile, type LoadedConfig } from './load.ts'
import { mergeConfig } from './merge.ts'
import { withLinkedSections } from './twins.ts'
import type { ConfigEnv, InlineConfig } from './types.ts'

export interface GatheredConfig {
  config: InlineConfig
  plugins: Plugin[]
  env: ConfigEnv
  file: LoadedConfig | null
}

/** Everything that was asked for, before defaults: the config file, then `inline`, then the plugins' `config` hooks. */
export async function gatherConfig(
  inline: InlineConfig,
  command: ConfigEnv['command'],
  defaultMode: string,
  isPreview: boolean,
): Promise<GatheredConfig> {
  const isSsrBuild = command === 'build' && Boolean(inline.build?.ssr)
  const env: ConfigEnv = { mode: inline.mode || defaultMode, command, isSsrBuild, isPreview }
  const { configFile, root, logLevel, customLogger, configLoader } = inline
  const file =
    configFile === false ? null : await loadConfigFromFile(env, configFile, root, logLevel, customLogger, configLoader)
  const merged = withLinkedSections<InlineConfig>(file ? mergeConfig(file.config, inline) : inline)
  env.mode = inline.mode || merged.mode || defaultMode
  const plugins = await selectPlugins([merged.plugins, devToolsPlugins(merged, command)], merged, env)
  const hadDevTools = wantsDevTools(merged)
  const config = await runConfigHooks(merged, plugins, env)
  if (!hadDevTools && wantsDevTools(config))
    warnOfNoEffect(config, "a plugin's `config` hook is too late to turn it on. Set it in the config file.")
  return { config, plugins, env, file }
}
