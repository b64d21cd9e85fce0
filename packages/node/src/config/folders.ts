import fs from 'node:fs'
import path from 'node:path'
import { findNearestPackage, type PackageCache, registerProjectFolder, resolvePath, tryStat } from '../paths/index.ts'
import type { InlineConfig, ResolvedConfig } from './types.ts'

type Folders = Pick<ResolvedConfig, 'root' | 'publicDir' | 'cacheDir' | 'envDir' | 'tsconfig'>

/** Module ids are real paths, so a root that is reached through a link has to be one too. */
function resolveRoot({ root, resolve }: InlineConfig): string {
  const folder = path.resolve(root || '.')
  return resolvePath(!resolve?.preserveSymlinks && tryStat(folder) ? fs.realpathSync(folder) : folder)
}

function defaultCacheDir(root: string, packageCache: PackageCache): string {
  const owner = findNearestPackage(root, packageCache)?.dir ?? (tryStat(path.join(root, 'node_modules')) && root)
  return owner ? resolvePath(owner, 'node_modules/.vite') : resolvePath(root, '.vite')
}

export function resolveFolders(config: InlineConfig, packageCache: PackageCache): Folders {
  const root = resolveRoot(config)
  registerProjectFolder(root)
  const { publicDir = 'public', cacheDir, envDir, envFile, tsconfig } = config
  return {
    root,
    publicDir: publicDir ? resolvePath(root, typeof publicDir === 'string' ? publicDir : 'public') : '',
    cacheDir: cacheDir ? resolvePath(root, cacheDir) : defaultCacheDir(root, packageCache),
    envDir: envDir !== false && envFile !== false && resolvePath(root, envDir || '.'),
    tsconfig: tsconfig && resolvePath(root, tsconfig),
  }
}
