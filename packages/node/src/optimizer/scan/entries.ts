import path from 'node:path'
import { convertPathToPattern, glob } from 'tinyglobby'
import type { BaseEnvironment } from '../../config/environment.ts'
import { isFile, resolvePath } from '../../paths/index.ts'

/** Where the scan starts: `optimizeDeps.entries`, else the build's input, else every page below the root. */
export async function findScanEntries({ config }: BaseEnvironment): Promise<string[]> {
  const { root, optimizeDeps, build } = config
  const input = config.input ?? build.rolldownOptions?.input
  if (!optimizeDeps.entries && input) {
    const listed = typeof input === 'string' ? [input] : Object.values(input)
    // An input may be a URL below the root, as well as a path.
    return listed.flatMap((entry) => [resolvePath(root, entry), resolvePath(root, `./${entry}`)].find(isFile) ?? [])
  }
  const written = [optimizeDeps.entries ?? '**/*.html'].flat()
  // A name such as `[id].tsx` would read as a glob, and a file that is named outright may lie anywhere.
  const named = written.map((entry) => resolvePath(root, entry)).filter(isFile)
  const patterns = written.filter((entry) => !named.includes(resolvePath(root, entry)))
  const outDir = convertPathToPattern(path.relative(root, resolvePath(root, build.outDir)) || 'dist')
  const ignore = [
    `${outDir}/**`,
    ...(patterns.some((pattern) => pattern[0] !== '!' && pattern.includes('node_modules'))
      ? []
      : ['**/node_modules/**']),
    ...(optimizeDeps.entries ? [] : ['**/__tests__/**', '**/coverage/**']),
  ]
  return [...named, ...(await glob(patterns, { cwd: root, absolute: true, ignore }))]
}
