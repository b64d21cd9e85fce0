import type { ResolvedConfig } from '../../config/types.ts'
import type { Plugin } from '../../plugin/types.ts'

const RESOLVED_ID = '\0vite/modulepreload-polyfill.js'

/** Fetches each such link as the module loader later will, so that the response is waiting in the cache. */
const POLYFILL = `(function () {
  if (import.meta.env.LEGACY) return
  const { relList } = document.createElement('link')
  if (relList && relList.supports && relList.supports('modulepreload')) return
  const fetched = new WeakSet()
  const fetchLinks = () => {
    for (const link of document.querySelectorAll('link[rel="modulepreload"]')) {
      if (fetched.has(link)) continue
      fetched.add(link)
      const credentials = link.crossOrigin === 'use-credentials' ? 'include' : 'same-origin'
      fetch(link.href, { credentials, integrity: link.integrity, referrerPolicy: link.referrerPolicy })
    }
  }
  const addsLink = (change) => Array.from(change.addedNodes).some((node) => node.tagName === 'LINK')
  new MutationObserver((changes) => changes.some(addsLink) && fetchLinks()).observe(document, { childList: true, subtree: true })
  fetchLinks()
})()
`

export function modulePreloadPolyfillPlugin(config: ResolvedConfig): Plugin {
  return {
    name: 'vite:modulepreload-polyfill',
    resolveId: { filter: { id: /^vite\/modulepreload-polyfill$/ }, handler: () => RESOLVED_ID },
    load: {
      // oxlint-disable-next-line no-control-regex
      filter: { id: /^\0vite\/modulepreload-polyfill\.js$/ },
      handler() {
        const isNeeded = config.command === 'build' && this.environment.config.consumer === 'client'
        return { code: isNeeded ? POLYFILL : '', map: { mappings: '' }, moduleSideEffects: true }
      },
    },
  }
}
