import { perEnvironmentState } from '../../config/environment.ts'
import type { Plugin } from '../../plugin/types.ts'
import { emitPages } from './emit.ts'
import { type PageEntry, pageToEntry } from './entry.ts'

/** Makes an entry module of each page, and writes the page once its chunks have names. */
export function buildHtmlPlugin(): Plugin {
  const pagesOf = perEnvironmentState(() => new Map<string, PageEntry>())
  return {
    name: 'vite:build-html',
    applyToEnvironment: ({ config }) => config.command === 'build' || config.isWorker,
    buildStart() {
      pagesOf(this).clear()
    },
    transform: {
      filter: { id: /^[^?]*\.html$/ },
      async handler(html, id) {
        // A page that `assetsInclude` covers has become a module that exports its URL.
        if (this.getModuleInfo(id)?.meta['vite:asset']) return
        const entry = await pageToEntry(this, html, id)
        pagesOf(this).set(id, entry)
        return { code: entry.code, map: { mappings: '' }, moduleType: 'js', moduleSideEffects: 'no-treeshake' }
      },
    },
    async generateBundle(options, bundle) {
      if (pagesOf(this).size > 0) await emitPages(this, pagesOf(this), options, bundle)
    },
  }
}
