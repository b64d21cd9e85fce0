// What stays out of a dependency's bundle, for the dev server to serve as it does the app's own files.
import path from 'node:path'
import { KNOWN_ASSET_TYPES } from '../../assets/types.ts'
import type { BaseEnvironment } from '../../config/environment.ts'
import { fsUrl, isCSSRequest, relativePath } from '../../paths/index.ts'
import type { Plugin } from '../../plugin/types.ts'
import { packagePattern } from '../../resolve/alias.ts'

const STYLES = ['css', 'less', 'sass', 'scss', 'styl', 'stylus', 'pcss', 'postcss', 'sss']
const NEED_PLUGINS = ['wasm', 'vue', 'svelte', 'marko', 'astro', 'imba', 'mdx', 'jsx', 'tsx']
const QUERY_RE = /[?&](?:worker|sharedworker|raw|url|inline|no-inline|init)\b/
const OUTSIDE = '\0outside:'
const REQUIRED = '\0required:'
const RELATIVE_URL_RE = /(\bnew\s+URL\s*\(\s*)(['"`])(?![a-z][\w+.-]*:|[/#])([^'"`$\n]+)\2(?=\s*,\s*import\.meta\.url\b)/g

/** A file goes by its URL, since its path may be the id of the module that relays it. */
const outside = (id: string) => ({ id: path.isAbsolute(id) ? fsUrl(id) : id, external: 'absolute' as const })

/** An ES module that passes on an outside one, for `require` and for imports that could not be told by their name. */
function relay(id: string): string {
  const source = JSON.stringify(OUTSIDE + id)
  if (isCSSRequest(id) && !/\.module\.|\?/.test(id)) return `import ${source}`
  const hasDefault = path.isAbsolute(id) && !/\.(?:wasm|[jt]sx)$/.test(id)
  if (hasDefault && !isCSSRequest(id)) return `export { default, default as "module.exports" } from ${source}`
  return `import * as all from ${source}\nexport * from ${source}\nexport default all.default`
}

export function boundaryPlugin(environment: BaseEnvironment, bundledTypes: string[], folder: string): Plugin {
  const { optimizeDeps, rawAssetsInclude } = environment.config
  const bundled = [...(optimizeDeps.extensions ?? []), ...bundledTypes]
  const types = [...STYLES, ...NEED_PLUGINS, ...KNOWN_ASSET_TYPES].filter((type) => !bundled.includes(`.${type}`))
  const served = [new RegExp(`\\.(?:${types.join('|')})(?:\\?|$)`, 'i'), QUERY_RE, ...rawAssetsInclude]
  const excluded = packagePattern(optimizeDeps.exclude ?? [])
  const isServed = (id: string) => served.some((pattern) => typeof pattern !== 'string' && id.search(pattern) >= 0)
  return {
    name: 'vite:dep-pre-bundle',
    resolveId: {
      filter: { id: [new RegExp(`^${OUTSIDE}`), excluded, ...served] },
      async handler(source, importer, options) {
        if (source.startsWith(OUTSIDE)) return outside(source.slice(OUTSIDE.length))
        if (!importer) return null
        const id = excluded.test(source) && !isServed(source) ? source : (await this.resolve(source, importer, options))?.id
        // A package may be named like a file, as `normalize.css` or `chart.js` are.
        if (!id || !(excluded.test(source) || isServed(id) || environment.config.assetsInclude(id))) return null
        return options.kind === 'require-call' ? `${REQUIRED}${id}.js` : outside(id)
      },
    },
    load: {
      filter: { id: [new RegExp(`^${REQUIRED}`), ...served] },
      handler(id) {
        const code = relay(id.startsWith(REQUIRED) ? id.slice(REQUIRED.length, -'.js'.length) : id)
        return { code, moduleType: 'js', moduleSideEffects: true }
      },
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
