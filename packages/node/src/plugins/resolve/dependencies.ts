// The plugins that lead imports to pre-bundled dependencies, and serve them.
import type { Environment, PartialEnvironment } from '../../config/environment.ts'
import type { ResolvedConfig } from '../../config/types.ts'
import { isDepOptimizationEnabled } from '../../optimizer/options.ts'
import type { DepsOptimizer } from '../../optimizer/types.ts'
import { isBareImport } from '../../paths/index.ts'
import { withNative } from '../../plugin/native.ts'
import type { Plugin } from '../../plugin/types.ts'
import { findAlias } from '../../resolve/alias.ts'
import { resolverOf } from '../../resolve/native.ts'
import { aliasFilter } from './alias.ts'

const applyToEnvironment = ({ config }: PartialEnvironment) => isDepOptimizationEnabled(config.optimizeDeps)

/** Compile-ahead knows what these plugins answer, for as long as nobody wraps them. */
const foreseeable = (plugin: Plugin) =>
  withNative(plugin, ({ mode }) => (mode === 'dev' ? { kind: 'none' } : undefined))

function optimizerOf(environment: Environment): DepsOptimizer | undefined {
  return environment.mode === 'dev' ? environment.depsOptimizer : undefined
}

export function optimizedDepsPlugin(): Plugin {
  const inDepsFolder = /\/deps(?:_[\w$]+)?\/[^/]+$/
  return {
    name: 'vite:optimized-deps',
    applyToEnvironment,
    resolveId: {
      filter: [
        { kind: 'include', expr: { kind: 'id', pattern: inDepsFolder } },
        { kind: 'include', expr: { kind: 'importerId', pattern: inDepsFolder } },
      ],
      handler(source, importer) {
        return optimizerOf(this.environment)?.resolveBundledFile(source, importer)
      },
    },
    load: {
      filter: { id: inDepsFolder },
      handler(id) {
        return optimizerOf(this.environment)?.readBundledFile(id)
      },
    },
  }
}

/** A dependency keeps the name by which it is imported, whatever an alias makes of that name. */
export function preAliasPlugin(config: ResolvedConfig): Plugin {
  return foreseeable({
    name: 'vite:pre-alias',
    applyToEnvironment,
    resolveId: {
      filter: aliasFilter(() => config.resolve.alias),
      handler(source, importer, options) {
        if (!importer || options?.scan || !isBareImport(source) || source.startsWith('@vite/')) return null
        if (!findAlias(config.resolve.alias, source)) return null
        const locate = async () => {
          const resolved = await this.resolve(source, importer, options)
          return resolved && !resolved.external ? resolved.id : undefined
        }
        return optimizerOf(this.environment)?.resolveDependency(source, importer, locate)
      },
    },
  })
}

export function devResolvePlugin(): Plugin {
  return foreseeable({
    name: 'vite:resolve-dev',
    applyToEnvironment,
    resolveId: {
      filter: { id: { include: /^[\w@#]/, exclude: /^(?:virtual:|__vite-)/ } },
      handler(source, importer, options) {
        if (options?.scan || !(isBareImport(source) || source.startsWith('#'))) return null
        const locate = () => {
          const found = resolverOf(this.environment).resolve(source, importer, options?.kind === 'require-call')
          return found && !found.external ? found.id : undefined
        }
        return optimizerOf(this.environment)?.resolveDependency(source, importer, locate)
      },
    },
  })
}
