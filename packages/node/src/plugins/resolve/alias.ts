import type { ResolvedConfig } from '../../config/types.ts'
import { withNative } from '../../plugin/native.ts'
import type { Plugin } from '../../plugin/types.ts'
import { applyAlias, findAlias, packagePattern } from '../../resolve/alias.ts'
import { nativeAliases } from '../../resolve/native.ts'
import type { Alias } from '../../resolve/options.ts'

/** Reads the list when the filter is first used, since plugins add to it in `configResolved`. */
export function aliasFilter(aliases: () => readonly Alias[]): { id: RegExp[] } {
  return {
    get id() {
      return aliases().map(({ find }) => (typeof find === 'string' ? packagePattern([find]) : find))
    },
  }
}

export function aliasPlugin(config: ResolvedConfig): Plugin {
  const plugin: Plugin = {
    name: 'alias',
    async buildStart(options) {
      for (const { customResolver } of config.resolve.alias) {
        if (typeof customResolver === 'object') await customResolver?.buildStart?.call(this, options)
      }
    },
    resolveId: {
      filter: aliasFilter(() => config.resolve.alias),
      async handler(source, importer, options) {
        const alias = findAlias(config.resolve.alias, source)
        if (!alias) return null
        const id = applyAlias(alias, source)
        const custom =
          typeof alias.customResolver === 'function' ? alias.customResolver : alias.customResolver?.resolveId
        if (custom) return custom.call(this, id, importer, options)
        const resolved = await this.resolve(id, importer, { ...options, skipSelf: true })
        return resolved ?? { id, meta: { 'vite-alias': { noResolved: true } } }
      },
    },
  }
  return withNative(plugin, () => {
    const entries = nativeAliases(config.resolve.alias)
    return entries && { kind: 'alias', entries }
  })
}
