import type { OpenRecord } from '../../config/types.ts'
import { withoutUndefined } from '../../config/unset.ts'
import type { Logger } from '../../log/logger.ts'
import type { DepBundlerOptions } from '../options.ts'
import { fromEsbuildPlugin } from './plugin.ts'
import type { EsbuildPlugin } from './plugin.ts'

/** These make no difference to what the browser gets. */
const NEEDLESS = ['preserveSymlinks', 'supported', 'logLevel', 'logOverride', 'charset', 'sourcemap']

/** Converts `optimizeDeps.esbuildOptions`, and names the options that have no counterpart. */
export function fromEsbuildOptions(options: OpenRecord, root: string, logger: Logger): DepBundlerOptions {
  const {
    define,
    loader,
    keepNames,
    minify,
    treeShaking,
    target,
    platform,
    external,
    plugins = [],
    ...others
  } = options
  const { conditions, mainFields, resolveExtensions, jsx, jsxFactory, jsxFragment, jsxImportSource, ...rest } = others
  for (const name of Object.keys(rest).filter((key) => !NEEDLESS.includes(key))) {
    logger.warnOnce(`\`optimizeDeps.esbuildOptions.${name}\` is not supported, and has no effect.`)
  }
  const runtime = jsx === 'automatic' ? 'automatic' : 'classic'
  const jsxOptions = withoutUndefined({
    runtime,
    pragma: jsxFactory,
    pragmaFrag: jsxFragment,
    importSource: jsxImportSource,
  })
  const setsJsx = jsx || jsxFactory || jsxImportSource
  return withoutUndefined({
    platform,
    external,
    treeshake: treeShaking,
    moduleTypes: loader,
    resolve: withoutUndefined({ conditionNames: conditions, mainFields, extensions: resolveExtensions }),
    transform: withoutUndefined({ define, target, jsx: setsJsx ? jsxOptions : undefined }),
    output: withoutUndefined({ keepNames, minify }),
    plugins: (plugins as EsbuildPlugin[]).map((plugin) =>
      fromEsbuildPlugin(plugin, { ...options, absWorkingDir: root }),
    ),
  })
}
