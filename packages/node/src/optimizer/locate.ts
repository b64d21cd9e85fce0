// Which file a name in `optimizeDeps.include` means, and which files can be bundled.
import path from 'node:path'
import type { BaseEnvironment } from '../config/environment.ts'
import { ancestors, isFile, isInNodeModules, readJson, requireDependency } from '../paths/index.ts'
import type { PackageManifest } from '../paths/index.ts'
import { nativeAliases, nativeResolveOptions, Resolver } from '../resolve/native.ts'
import { packagePattern } from '../resolve/alias.ts'

const GLOB_RE = /[*{]|[!@+?]\(/

function installedFolder(name: string, from: string): string | undefined {
  const folders = [...ancestors(from)].map((folder) => path.join(folder, 'node_modules', name))
  return folders.find((folder) => isFile(path.join(folder, 'package.json')))
}

function firstTarget(value: unknown): string | undefined {
  if (typeof value === 'string') return value
  const branches = Object.entries(value ?? {}).filter(([condition]) => condition !== 'types')
  return branches.map(([, branch]) => firstTarget(branch)).find(Boolean)
}

/** The paths of a package that match, written as they would be imported. */
function expandGlob(pattern: string, root: string): string[] {
  const [, name, rest] = /^((?:@[^/]+\/)?[^/]+)\/(.+)$/.exec(pattern) ?? []
  const cwd = name && installedFolder(name, root)
  if (!cwd) return [pattern]
  const { globSync } = requireDependency<typeof import('tinyglobby')>('tinyglobby')
  const list = (glob: string) => globSync(glob, { cwd, ignore: ['**/node_modules/**'], expandDirectories: false })
  const { exports } = readJson<PackageManifest>(path.join(cwd, 'package.json'))
  if (!exports) return [name, ...list(rest).map((file) => `${name}/${file}`)]

  const subpaths = Object.entries(typeof exports === 'object' ? exports : {}).flatMap(([key, value]) => {
    const target = firstTarget(value)?.slice(2)
    if (!key.startsWith('./') || !target) return []
    if (!key.includes('*')) return key.slice(2)
    const [before, after = ''] = target.split('*')
    const files = list(`${before.slice(0, before.lastIndexOf('/') + 1)}**`)
    const matching = files.filter((file) => file.startsWith(before) && file.endsWith(after))
    return matching.map((file) =>
      key.slice(2).replace('*', () => file.slice(before.length, file.length - after.length)),
    )
  })
  const matches = requireDependency<typeof import('picomatch')>('picomatch')(rest)
  return [name, ...subpaths.filter((subpath) => matches(subpath)).map((subpath) => `${name}/${subpath}`)]
}

export class Locator {
  #environment: BaseEnvironment
  #resolver: Resolver
  #excluded: RegExp

  constructor(environment: BaseEnvironment) {
    const { resolve, optimizeDeps } = environment.config
    const alias = nativeAliases(resolve.alias.filter((entry) => !entry.customResolver))
    this.#environment = environment
    this.#resolver = new Resolver({ ...nativeResolveOptions(environment), alias })
    this.#excluded = packagePattern(optimizeDeps.exclude ?? [])
  }

  isExcluded(specifier: string): boolean {
    return this.#excluded.test(specifier)
  }

  isBundleable(file: string): boolean {
    const { extensions = [] } = this.#environment.config.optimizeDeps
    return path.isAbsolute(file) && (/\.[cm]?[jt]s$/.test(file) || extensions.some((ending) => file.endsWith(ending)))
  }

  /** Whether an import that leads to `file` is bundled without being listed. A linked package is served as source. */
  isDiscoverable(specifier: string, file: string): boolean {
    return isInNodeModules(file) && !specifier.includes('?') && !this.isExcluded(specifier) && this.isBundleable(file)
  }

  /** The file of `a`, or of the `b` that `a` imports in `a > b`. */
  find(id: string): string | undefined {
    const names = id.split('>').map((name) => name.trim())
    const specifier = names.pop()!
    let from = this.#environment.config.root
    try {
      for (const name of names) {
        const manifest = this.#resolver.resolve(path.join(installedFolder(name, from) ?? from, 'package.json'))
        if (manifest) from = path.dirname(manifest.id)
      }
      const found = this.#resolver.resolve(specifier, path.join(from, 'package.json'))
      return found && !found.external ? found.id : undefined
    } catch {
      return undefined
    }
  }

  /** The entry files of `optimizeDeps.include`, by id. What cannot be bundled is reported and left out. */
  included(): Map<string, string> {
    const { config, logger, name } = this.#environment
    const files = new Map<string, string>()
    for (const written of config.optimizeDeps.include ?? []) {
      const listed = written.replace(/\s*>\s*/g, ' > ')
      const isGlob = GLOB_RE.test(listed)
      for (const id of isGlob ? expandGlob(listed, config.root) : [listed]) {
        const file = this.find(id)
        if (file && this.isBundleable(file)) files.set(id, file)
        else if (!isGlob || id === listed) {
          const problem = file ? 'Cannot optimize dependency' : 'Failed to resolve dependency'
          logger.warn(`${problem}: ${id}, present in ${name} 'optimizeDeps.include'`)
        }
      }
    }
    return files
  }
}
