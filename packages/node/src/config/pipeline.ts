import { flattenPlugins } from '../plugin/hooks.ts'
import type { Plugin } from '../plugin/types.ts'
import * as assets from '../plugins/assets/index.ts'
import * as build from '../plugins/build/index.ts'
import * as css from '../plugins/css/index.ts'
import * as html from '../plugins/html/index.ts'
import * as resolve from '../plugins/resolve/index.ts'
import * as script from '../plugins/script/index.ts'
import { sortUserPlugins } from './plugins.ts'
import type { ResolvedConfig } from './types.ts'

/** Every plugin in the order in which it runs. Other packages find built-ins by name and position. */
export async function createPipeline(config: ResolvedConfig, userPlugins: Plugin[]): Promise<Plugin[]> {
  const [pre, normal, post] = sortUserPlugins(userPlugins)
  const isBuild = config.command === 'build'
  const bundles = isBuild || config.isWorker
  const dev = bundles ? undefined : await import('../plugins/dev/index.ts')
  return flattenPlugins([
    dev && resolve.optimizedDepsPlugin(),
    !config.isWorker && resolve.watchPackageDataPlugin(config),
    dev && resolve.preAliasPlugin(config),
    resolve.aliasPlugin(config),

    pre,

    build.modulePreloadPolyfillPlugin(config),
    resolve.resolvePlugins(config),
    html.htmlInlineProxyPlugin(),
    css.cssPlugin(config),
    script.oxcRuntimePlugin(),
    script.oxcPlugin(config),
    script.jsonPlugin(config),
    assets.wasmHelperPlugin(config),
    assets.workerPlugin(config),
    assets.assetPlugin(config),

    normal,

    script.definePlugin(config),
    css.cssPostPlugin(config),
    bundles && html.buildHtmlPlugin(),
    assets.workerImportMetaUrlPlugin(config),
    assets.assetImportMetaUrlPlugin(config),
    bundles && build.preBuildPlugins(config),
    script.dynamicImportVarsPlugin(config),
    script.importGlobPlugin(config),

    post,

    bundles && build.postBuildPlugins(config),
    dev && [dev.clientInjectPlugin(config), css.cssAnalysisPlugin(), dev.importAnalysisPlugin(config)],
  ])
}
