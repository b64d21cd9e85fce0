import { CSS_LANGS_RE, hasQuery } from '../../paths/index.ts'
import type { Plugin } from '../../plugin/types.ts'
import { sheetFilter } from './state.ts'

const LINKED_SHEET_RE = new RegExp(`^(?=.*[?&]direct\\b).*${CSS_LANGS_RE.source}`)

/** Puts a linked sheet's dependencies into the module graph. Import analysis does so for sheets that became scripts. */
export function cssAnalysisPlugin(): Plugin {
  return {
    name: 'vite:css-analysis',
    transform: {
      filter: { id: { ...sheetFilter().id, include: LINKED_SHEET_RE } },
      async handler(_, id) {
        const { environment, _addedImports } = this as typeof this & { _addedImports?: Set<string> | null }
        if (environment.mode !== 'dev' || !hasQuery(id, 'direct')) return
        const graph = environment.moduleGraph
        const node = graph.getModuleById(id)
        if (!node) return
        const deps = new Set([...(_addedImports ?? [])].map((file) => graph.createFileOnlyEntry(file)))
        // The client can swap a `<link>`, but a `<style>` changes only with its page.
        await graph.updateModuleInfo(node, deps, null, new Set(), null, !hasQuery(id, 'html-proxy'))
      },
    },
  }
}
