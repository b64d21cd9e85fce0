// The code that runs in the page before each `import()`.

export const PRELOAD_HELPER_ID = '\0vite/preload-helper.js'

const DETECT_RELATION = `/* @__PURE__ */ (() => {
  const relations = typeof document !== 'undefined' && document.createElement('link').relList
  return relations && relations.supports && relations.supports('modulepreload') ? 'modulepreload' : 'preload'
})()`

/** `prefix` goes before each file name. Without the polyfill, older browsers get `rel="preload"`. */
export function preloadHelperCode(prefix: string, hasPolyfill: boolean, usesImportMap: boolean): string {
  const url = `new URL(${prefix ? `${JSON.stringify(prefix)} + ` : ''}file, importerUrl).href`
  return `const relation = ${hasPolyfill ? `'modulepreload'` : DETECT_RELATION}
const preloads = {}

function preload(url) {
  const isSheet = /\\.css(?:$|\\?)/.test(url)
  for (const link of document.querySelectorAll('link')) {
    if (link.href === url && (!isSheet || link.rel === 'stylesheet')) return
  }
  const link = document.createElement('link')
  const meta = document.querySelector('meta[property=csp-nonce]')
  const nonce = meta && (meta.nonce || meta.getAttribute('nonce'))
  link.rel = isSheet ? 'stylesheet' : relation
  if (!isSheet) link.as = 'script'
  link.crossOrigin = ''
  link.href = url
  if (nonce) link.setAttribute('nonce', nonce)
  document.head.appendChild(link)
  if (!isSheet) return
  return new Promise((resolve, reject) => {
    link.onload = resolve
    link.onerror = () => {
      delete preloads[url]
      link.remove()
      reject(new Error('Unable to preload CSS for ' + url))
    }
  })
}

function report(error) {
  const event = new Event('vite:preloadError', { cancelable: true })
  event.payload = error
  if (typeof dispatchEvent !== 'function' || dispatchEvent(event)) throw error
}

export function __vitePreload(load, files, importerUrl) {
  const waits = import.meta.env.LEGACY || typeof document === 'undefined' || !files ? [] : files.map((file) => {
    const url = ${usesImportMap ? `import.meta.resolve(${url})` : url}
    return (preloads[url] = preloads[url] || Promise.resolve(preload(url))).catch(report)
  })
  return Promise.all(waits).then(() => load().catch(report))
}
`
}
