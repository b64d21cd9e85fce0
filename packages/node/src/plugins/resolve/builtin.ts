import { resolveAddon } from '../../addon/resolve.ts'
import type { ResolvedConfig } from '../../config/types.ts'
import { withNative } from '../../plugin/native.ts'
import type { Plugin } from '../../plugin/types.ts'
import { nativeResolveOptions, resolverOf } from '../../resolve/native.ts'

const BROWSER_EXTERNAL = '__vite-browser-external'

/** A stub that the browser loads by itself, and that so has to be an ES module. */
function unbundledStub(id: string): string {
  if (id === BROWSER_EXTERNAL) return 'export default {}'
  const name = id.slice(id.indexOf(':') + 1)
  if (!id.startsWith(BROWSER_EXTERNAL)) {
    const [, peer, owner] = /^(.*):(.*)$/.exec(name) ?? []
    const message = `Could not resolve "${peer}" imported by "${owner}". Is it installed?`
    return `export default {}\nthrow new Error(${JSON.stringify(message)})`
  }
  const start = `Module "${name}" has been externalized for browser compatibility. Cannot access "${name}.`
  return `export default new Proxy({}, {
  get(_, key) {
    throw new Error(${JSON.stringify(start)} + String(key) + '" in client code.')
  },
})`
}

export function builtinResolvePlugin(config: ResolvedConfig): Plugin {
  const plugin: Plugin = {
    name: 'vite:resolve-builtin',
    configResolved({ logger }) {
      if (!process.versions.pnp) return
      logger.warnOnce(
        "Yarn Plug'n'Play is not supported. Set `nodeLinker: node-modules` in .yarnrc.yml and install again.",
      )
    },
    resolveId: {
      // oxlint-disable-next-line no-control-regex -- the mark of a virtual id
      filter: { id: { exclude: /^(?:\0|\/?virtual:)/ } },
      handler(source, importer, options) {
        const isRequire = options?.kind === 'require-call' || options?.custom?.['node-resolve']?.isRequire === true
        const found = resolverOf(this.environment).resolve(source, importer, isRequire)
        if (!found) return null
        const { id, external, sideEffects, warning } = found
        if (warning && !options?.scan) this.warn({ code: warning.code, message: `${warning.message} ${warning.help}` })
        if (external) return { id, external, moduleSideEffects: sideEffects }
        return config.command === 'build' ? { id, moduleSideEffects: sideEffects } : { id }
      },
    },
    load: {
      filter: { id: /^__vite-(?:browser-external|optional-peer-dep)/ },
      handler: (id) =>
        config.command === 'build' ? resolveAddon().loadStub(id, config.isProduction) : unbundledStub(id),
    },
  }
  return withNative(plugin, (environment) => ({ kind: 'resolve', options: nativeResolveOptions(environment) }))
}

/** Drops what resolvers know of the disk when a change could alter an answer. */
export function watchPackageDataPlugin(config: ResolvedConfig): Plugin {
  return {
    name: 'vite:watch-package-data',
    watchChange(id, { event }) {
      // A tsconfig can extend a file of any name.
      if (event === 'update' && !id.endsWith('.json')) return
      resolveAddon().forgetDisk()
      if (id.endsWith('/package.json')) config.packageCache.clear()
    },
  }
}
