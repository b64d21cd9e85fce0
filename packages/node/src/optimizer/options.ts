import type { OutputOptions } from '../bundler/output/types.ts'
import { linkBundlerOptions } from '../config/twins.ts'
import type { OpenRecord } from '../config/types.ts'
import { withoutNullish } from '../config/unset.ts'
import type { Logger } from '../log/logger.ts'
import type { InputOptions } from '../plugin/types.ts'

export type DepBundlerOptions = Omit<InputOptions, 'input' | 'logLevel'> & {
  output?: Omit<OutputOptions, 'format' | 'dir' | 'banner'>
}

export interface DepOptimizationConfig {
  /** Always bundled. `a > b` names the `b` that `a` imports, and `a/**` every path of `a` that matches. */
  include?: string[]
  /** Served as they are. */
  exclude?: string[]
  /** Imported as CommonJS is, through their default export, whatever their format. */
  needsInterop?: string[]
  /** Options and plugins for the scan and the bundle. */
  rolldownOptions?: DepBundlerOptions
  /** Another name for `rolldownOptions`. */
  rollupOptions?: DepBundlerOptions
  /** @deprecated Use `rolldownOptions`, to which this is converted. */
  esbuildOptions?: OpenRecord
  /** More extensions of files that can be bundled, given a plugin that compiles them. */
  extensions?: string[]
  /** @deprecated Use `noDiscovery` with an empty `include`. */
  disabled?: boolean | 'build' | 'dev'
  /** Bundles only what `include` lists. */
  noDiscovery?: boolean
  /** Has nothing to do: a dependency found later never replaces the first bundle. */
  holdUntilCrawlEnd?: boolean
  /** Has nothing to do: a bundled file never becomes outdated while the server runs. */
  ignoreOutdatedRequests?: boolean
}

export interface DepOptimizationOptions extends DepOptimizationConfig {
  /** Globs, relative to the root, of the files at which the scan starts. The default is every HTML file. */
  entries?: string | string[]
  /** Ignores what an earlier run bundled. */
  force?: boolean
}

export interface DepOptimizationContext {
  consumer?: 'client' | 'server'
  preserveSymlinks: boolean
  /** From `--force`. */
  force?: boolean
  logger: Logger
}

export function resolveDepOptimizationOptions(
  raw: DepOptimizationOptions | undefined,
  { consumer = 'client', preserveSymlinks, force, logger }: DepOptimizationContext,
): DepOptimizationOptions {
  const given: DepOptimizationOptions = withoutNullish(raw ?? {})
  const { rollupOptions, rolldownOptions = rollupOptions, esbuildOptions, ...rest } = given
  if (Object.keys(esbuildOptions ?? {}).some((key) => key !== 'preserveSymlinks')) {
    logger.warnOnce('`optimizeDeps.esbuildOptions` is deprecated. Use `optimizeDeps.rolldownOptions`.')
  }
  if (given.disabled !== undefined) {
    logger.warnOnce('`optimizeDeps.disabled` is deprecated. Set `noDiscovery` and leave `include` empty.')
  }
  return linkBundlerOptions({
    include: [],
    exclude: [],
    needsInterop: [],
    extensions: [],
    holdUntilCrawlEnd: true,
    ignoreOutdatedRequests: false,
    noDiscovery: consumer !== 'client',
    ...rest,
    force: force || (given.force ?? false),
    rolldownOptions: { ...rolldownOptions, resolve: { symlinks: !preserveSymlinks, ...rolldownOptions?.resolve } },
    esbuildOptions: { preserveSymlinks, ...esbuildOptions },
  })
}

export function isDepOptimizationEnabled({ disabled, noDiscovery, include }: DepOptimizationOptions): boolean {
  return disabled !== true && disabled !== 'dev' && !(noDiscovery && !include?.length)
}
