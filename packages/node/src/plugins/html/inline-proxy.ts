// Scripts and styles that are written in a page become modules of their own, so that every plugin sees them.
import MagicString from 'magic-string'
import type { Environment } from '../../config/environment.ts'
import type { ResolvedConfig } from '../../config/types.ts'
import type { InlineCode } from '../../html/references.ts'
import { codedError, positionAt } from '../../log/errors.ts'
import { shortPath } from '../../paths/index.ts'
import type { Plugin, SourceDescription } from '../../plugin/types.ts'

/** A page as it was written. */
export interface PageSource {
  file: string
  html: string
}

interface InlineModule {
  /** Indented to the line and column that it has in the page, so that every error about it is placed right. */
  code: string
  page: PageSource
}

const modules = new WeakMap<ResolvedConfig, Map<string, InlineModule>>()
const compiledStyles = new WeakMap<Environment, Map<string, string>>()

/** One key for the module's id and for its URL, whatever else the query has gained. */
function keyOf(config: ResolvedConfig, id: string): string {
  const queryStart = id.lastIndexOf('?')
  const page = shortPath(id.slice(0, queryStart).replace(/^\/@fs\/(?:(?=[a-z]:))?/i, '/'), config.root)
  return `${page.replace(/^\//, '')}?${/index=\d+\.\w+/.exec(id.slice(queryStart))}`
}

/** Makes the code loadable under `id`, and says whether it differs from what was there. */
export function storeInlineModule(config: ResolvedConfig, id: string, inline: InlineCode, page: PageSource): boolean {
  const known = modules.get(config) ?? new Map<string, InlineModule>()
  modules.set(config, known)
  const key = keyOf(config, id)
  const code = placeInPage(inline, page)
  const isChanged = known.get(key)?.code !== code
  known.set(key, { code, page })
  return isChanged
}

function placeInPage({ code, offset }: InlineCode, { html }: PageSource): string {
  // Hooks may have moved the code since the page was read. Code that they added or changed has no place in it.
  const start = html.startsWith(code, offset) ? offset : html.indexOf(code)
  if (start < 0) return code
  const { line, column } = positionAt(html, start)
  return '\n'.repeat(line - 1) + ' '.repeat(/^\r?\n/.test(code) ? 0 : column) + code
}

/** The module with a map that leads to the page. */
export function loadInlineModule(config: ResolvedConfig, id: string, withMap: boolean): SourceDescription {
  const module = modules.get(config)?.get(keyOf(config, id))
  if (!module) {
    throw codedError('HTML_PROXY_NOT_FOUND', `No matching HTML proxy module found from ${id}. Reload the page.`, { id })
  }
  const { code, page } = module
  if (!withMap) return { code }
  const { mappings } = new MagicString(code).generateMap({ hires: 'boundary' })
  return { code, map: { version: 3, names: [], sources: [page.file], sourcesContent: [page.html], mappings } }
}

/** Where a build's CSS plugin leaves the finished text of a `<style>` or a `style` attribute. */
export function storeInlineCss(environment: Environment, id: string, css: string): void {
  const styles = compiledStyles.get(environment) ?? new Map<string, string>()
  compiledStyles.set(environment, styles.set(keyOf(environment.getTopLevelConfig(), id), css))
}

export function compiledInlineCss(environment: Environment, id: string): string | undefined {
  return compiledStyles.get(environment)?.get(keyOf(environment.getTopLevelConfig(), id))
}

export function htmlInlineProxyPlugin(): Plugin {
  const filter = { id: /[?&]html-proxy=?(?:&[^&]*)*?&index=\d+\.(?:js|css)$/ }
  return {
    name: 'vite:html-inline-proxy',
    resolveId: { filter, handler: (id) => id },
    load: {
      filter,
      handler(id) {
        const isScript = id.endsWith('.js')
        const module = loadInlineModule(this.environment.getTopLevelConfig(), id, isScript)
        return { ...module, moduleSideEffects: true, ...(isScript && { moduleType: 'js' }) }
      },
    },
  }
}
