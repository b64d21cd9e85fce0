import path from 'node:path'
import type picomatch from 'picomatch'
import type { ResolvedConfig } from '../../config/types.ts'
import { isInside, normalizePath, requireDependency, resolvePath } from '../../paths/index.ts'
import { NativeWatcher, SilentWatcher } from './native.ts'
import type { FSWatcher, WatchMatcher, WatchOptions } from './types.ts'

const NEEDS_CHOKIDAR = ['usePolling', 'awaitWriteFinish', 'alwaysStat', 'cwd', 'depth'] as const

/** The dev server's watcher, which leaves out dependencies, caches and the folders that builds empty. */
export function createServerWatcher(config: ResolvedConfig, paths: string[]): FSWatcher {
  const { watch } = config.server
  if (watch === null) return new SilentWatcher({})
  const outDir = resolvePath(config.root, config.build.outDir)
  const isOutput = outDir !== config.root && (config.build.emptyOutDir ?? isInside(config.root, outDir))
  const folders = [config.cacheDir, ...(isOutput && !isInside(outDir, config.root) ? [outDir] : [])]
  const below = folders.map((folder) => `${normalizePath(folder).replace(/[()[\]{}*?!+@|]/g, '\\$&')}/**`)
  const ignored = ['**/.git/**', '**/node_modules/**', '**/test-results/**', ...below, ...[watch?.ignored ?? []].flat()]
  return createWatcher(paths, {
    ignoreInitial: true,
    ignorePermissionErrors: true,
    disableGlobbing: true,
    ...watch,
    ignored,
  })
}

/** Watches natively, unless an option needs chokidar itself. */
export function createWatcher(paths: string[], options: WatchOptions = {}): FSWatcher {
  const patterns = [options.ignored ?? []].flat().map(toRegex)
  const isSpecial = NEEDS_CHOKIDAR.some((name) => options[name] !== undefined && options[name] !== false)
  const isOptedOut = [
    options.ignoreInitial,
    options.followSymlinks,
    options.disableGlobbing,
    options.persistent,
  ].includes(false)
  if (!isSpecial && !isOptedOut && !process.env.CHOKIDAR_USEPOLLING && patterns.every((each) => each !== undefined)) {
    return new NativeWatcher(paths, options, patterns)
  }
  const chokidar = requireDependency<{ watch(paths: string[], options: WatchOptions): FSWatcher }>('chokidar')
  return chokidar.watch(paths, { ignoreInitial: true, ...options })
}

/** Gives nothing for a function or a negated glob. */
function toRegex(matcher: WatchMatcher): RegExp | undefined {
  if (typeof matcher !== 'string') return matcher instanceof RegExp ? matcher : undefined
  if (matcher.startsWith('!')) return undefined
  // This runs on every file, and the usual form has a far quicker pattern than a glob library makes.
  const name = /^\*\*\/([\w.-]+)\/\*\*$/.exec(matcher)?.[1]
  if (name) return new RegExp(`/${name.replaceAll('.', '\\.')}(?:/|$)`)
  const glob =
    matcher.startsWith('**') || path.isAbsolute(matcher) ? matcher : `${normalizePath(process.cwd())}/${matcher}`
  return requireDependency<typeof picomatch>('picomatch').makeRe(glob.includes('*') ? glob : normalizePath(glob), {
    dot: true,
  })
}
