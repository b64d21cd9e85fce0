import { resolveConfig } from '../config/resolve.ts'
import type { InlineConfig } from '../config/types.ts'
import { optimizeDeps } from './index.ts'

export interface PrebundleOptions extends Pick<InlineConfig, 'root' | 'cacheDir' | 'mode' | 'resolve' | 'logLevel'> {
  /** The packages to bundle, written as in `optimizeDeps.include`. */
  include: string[]
  /** Packages that stay imports in the result. */
  exclude?: string[]
  /** Bundles even if nothing has changed. */
  force?: boolean
}

export interface PrebundledDependency {
  /** The absolute path of the ES module. */
  file: string
  /** The package is CommonJS, and the file's default export is its `module.exports`. */
  needsInterop: boolean
}

/** Bundles packages into ES modules for browsers, with no config file, scan or server. */
export async function prebundle(options: PrebundleOptions): Promise<Record<string, PrebundledDependency>> {
  const { include, exclude, force, ...rest } = options
  // A folder of its own leaves the dev server's bundles alone.
  const cacheDir = rest.cacheDir ?? 'node_modules/.vite/prebundle'
  const inline = {
    ...rest,
    cacheDir,
    configFile: false as const,
    optimizeDeps: { include, exclude, noDiscovery: true, rolldownOptions: { output: { sourcemap: true } } },
  }
  const { optimized } = await optimizeDeps(await resolveConfig(inline, 'serve'), force)
  const entries = Object.values(optimized).map(({ id, file, needsInterop = false }) => [id, { file, needsInterop }])
  return Object.fromEntries(entries)
}
