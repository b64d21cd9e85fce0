import { escapeRegExp } from '../../code/spelling.ts'
import type { Plugin } from '../../plugin/types.ts'

export interface EsmExternalRequireOptions {
  /** List these here only, and not in the `external` option too. */
  external: (string | RegExp)[]
  skipDuplicateCheck?: boolean
}

const FACADE = '\0external-require:'

/** Keeps modules external, and turns each `require()` of them into an import, which works in browsers too. */
export function esmExternalRequirePlugin({
  external = [],
  skipDuplicateCheck,
}: Partial<EsmExternalRequireOptions> = {}): Plugin {
  const exactly = (name: string) => new RegExp(`^${escapeRegExp(name)}$`)
  const patterns = external.map((pattern) => (typeof pattern === 'string' ? exactly(pattern) : pattern))
  return {
    name: 'builtin:esm-external-require',
    buildStart(options) {
      const listed = [options.external].flat().map(String)
      const twice = skipDuplicateCheck ? [] : external.filter((pattern) => listed.includes(String(pattern)))
      if (twice.length > 0)
        this.warn(`Remove ${twice.join(', ')} from the "external" option, or require() stays as it is.`)
    },
    resolveId: {
      order: 'pre',
      filter: { id: patterns.length > 0 ? patterns : /(?!)/ },
      handler: (id, _importer, { kind }) => (kind === 'require-call' ? FACADE + id : { id, external: true }),
    },
    load: {
      // oxlint-disable-next-line no-control-regex
      filter: { id: /^\0external-require:/ },
      handler(id) {
        const specifier = JSON.stringify(id.slice(FACADE.length))
        // What Node's own modules export by default is what `require` gives.
        const value = specifier.startsWith('"node:') ? 'namespace.default' : '{ ...namespace }'
        const code = `import * as namespace from ${specifier}\nconst value = ${value}\nexport { value as 'module.exports' }\n`
        return { code, moduleType: 'js' }
      },
    },
  }
}
