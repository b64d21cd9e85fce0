// What stays out of a dependency's bundle, for the dev server to serve as it does the app's own files.
import path from 'node:path'
import { KNOWN_ASSET_TYPES } from '../../assets/types.ts'
import type { BaseEnvironment } from '../../config/environment.ts'
import { fsUrl, isCSSRequest, relativePath } from '../../paths/index.ts'
import type { Plugin } from '../../plugin/types.ts'
import { packagePattern } from '../../resolve/alias.ts'
import { isNodeBuiltin } from '../../resolve/externals.ts'

const STYLES = ['css', 'less', 'sass', 'scss', 'styl', 'stylus', 'pcss', 'postcss', 'sss']
const NEED_PLUGINS = ['wasm', 'vue', 'svelte', 'marko', 'astro', 'imba', 'mdx', 'jsx', 'tsx']
const QUERY_RE = /[?&](?:worker|sharedworker|raw|url|inline|no-inline|init)\b/
const OUTSIDE = '\0outside:'
const REQUIRED = '\0required:'
const RELATIVE_URL_RE =
  /(\bnew\s+URL\s*\(\s*)(['"`])(?![a-z][\w+.-]*:|[/#])([^'"`$\n]+)\2(?=\s*,\s*import\.meta\.url\b)/g

/** A file goes by its URL, since its path may be the id of the module that relays it. */
const outside = (id: string) => ({ id: path.isAbsolute(id) ? fsUrl(id) : id, external: 'absolute' as const })

/** An ES module that passes on an outside one, for `require` and for imports that could not be told by their name. */
function relay(id: string, specifier: string): string {
  const source = JSON.stringify(OUTSIDE + id)
  if (isCSSRequest(id) && !/\.module\.|\?/.test(id)) return `import ${source}`
  const isScript = !path.isAbsolute(id) || /\.(?:wasm|[cm]?[jt]sx?)$/.test(id)
  if (!isScript && !isCSSRequest(id)) return `export { default, default as "module.exports" } from ${source}`
  // What stands in for a module of Node's is required for its default export, as that module would be.
  const required = isNodeBuiltin(specifier)
    ? 'Object.entries(all).reduce((to, [name, value]) => (name in to || Reflect.set(to, name, value), to), all.default ?? {})'
    : `Object.defineProperty({ ...all }, '__esModule', { value: true })`
  return `import * as all from ${source}
export * from ${source}
export default all.default
const required = /* @__PURE__ */ (() => ${required})()
export { required as "module.exports" }`
}

export function boundaryPlugin(environment: BaseEnvironment, bundledTypes: string[], folder: string): Plugin {
  const { root, optimizeDeps, assetsInclude, rawAssetsInclude } = environment.config
  const bundled = [...(optimizeDeps.extensions ?? []), ...bundledTypes]
  const types = [...STYLES, ...NEED_PLUGINS, ...KNOWN_ASSET_TYPES].filter((type) => !bundled.includes(`.${type}`))
  const served = [new RegExp(`\\.(?:${types.join('|')})(?:\\?|$)`, 'i'), QUERY_RE, ...rawAssetsInclude]
  const excluded = packagePattern(optimizeDeps.exclude ?? [])
  const relays = new Map<string, string>()
  const isServed = (id: string) => served.some((pattern) => typeof pattern !== 'string' && id.search(pattern) >= 0)
  return {
    name: 'vite:dep-pre-bundle',
    resolveId: {
      filter: { id: [new RegExp(`^${OUTSIDE}`), excluded, ...served] },
      async handler(source, importer, options) {
        if (source.startsWith(OUTSIDE)) return outside(source.slice(OUTSIDE.length))
        if (!importer) return null
        const find = async (from: string) => (await this.resolve(source, from, options))?.id
        let id = await find(importer)
        if (excluded.test(source)) {
          // An optional peer that is not installed has to fail when it is run, not when its importer is served.
          if (id?.startsWith('__vite-optional-peer-dep')) return null
          // Its name leaves it to the app's plugins, but only its path leads to a copy that the root cannot reach.
          if (!id || !path.isAbsolute(id) || id === (await find(`${root}/package.json`))) id = source
        } else if (!id || !(isServed(id) || assetsInclude(id))) {
          // A package may be named like a file, as `normalize.css` is.
          return null
        }
        if (options.kind !== 'require-call') return outside(id)
        relays.set(`${REQUIRED}${id}.js`, relay(id, source))
        return `${REQUIRED}${id}.js`
      },
    },
    load: {
      filter: { id: [new RegExp(`^${REQUIRED}`), ...served] },
      handler: (id) => ({ code: relays.get(id) ?? relay(id, id), moduleType: 'js', moduleSideEffects: true }),
    },
    transform: {
      filter: { code: 'import.meta.url' },
      handler(code, id) {
        if (!path.isAbsolute(id)) return null
        // The code moves to another folder, from which its assets and workers have to be found.
        const moved = code.replace(RELATIVE_URL_RE, (_, start: string, quote: string, url: string) => {
          const target = relativePath(folder, path.resolve(path.dirname(id), url)) + (url.endsWith('/') ? '/' : '')
          return start + quote + target + quote
        })
        return moved === code ? null : { code: moved, map: null }
      },
    },
  }
}
