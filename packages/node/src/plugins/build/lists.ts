import { perEnvironmentPlugin } from '../../config/plugins.ts'
import type { ResolvedConfig } from '../../config/types.ts'
import type { InputOptions, PluginOption } from '../../plugin/types.ts'
import { bundlerExtras } from './bundler-extras.ts'
import { chunkImportMapPlugins } from './import-map.ts'
import { licensePlugin } from './license.ts'
import { loweringPlugin } from './lowering.ts'
import { manifestPlugin } from './manifest.ts'
import { esbuildMinifyPlugin, terserPlugin } from './minifiers.ts'
import { prepareOutDirPlugin } from './out-dir.ts'
import { preloadPlugin } from './preload.ts'
import { reporterPlugin } from './reporter.ts'
import { ssrManifestPlugin } from './ssr-manifest.ts'

export function before(config: ResolvedConfig): PluginOption[] {
  const ofOptions = perEnvironmentPlugin('vite:rollup-options-plugins', ({ config: { build, worker } }) => {
    const options = (config.isWorker ? worker : build).rolldownOptions as InputOptions
    return [options.plugins as PluginOption, bundlerExtras(options)]
  })
  return [!config.isWorker && prepareOutDirPlugin(), ofOptions]
}

export function after(config: ResolvedConfig): PluginOption[] {
  const minifiers = [loweringPlugin(), esbuildMinifyPlugin(), terserPlugin()]
  if (config.isWorker) return minifiers
  return [
    preloadPlugin(config),
    chunkImportMapPlugins(),
    minifiers,
    licensePlugin(),
    manifestPlugin(),
    ssrManifestPlugin(),
    reporterPlugin(),
  ]
}
