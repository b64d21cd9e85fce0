// The inline scripts. Their text never varies, so that a content security policy can allow them by hash.
import { createHash } from 'node:crypto'

export const POLYFILLS_TAG_ID = 'vite-legacy-polyfill'
export const ENTRY_TAG_ID = 'vite-legacy-entry'

/**
 * An import that fails, while parsing or running, in a browser too old for the modern chunks. Its importer then
 * does not run. Safari 15 forgets that a module has failed, so each importer gets a `name` of its own.
 */
export function modernOnlyImport(name: string): string {
  const probe = 'if(!import.meta.resolve)throw Error("legacy browser");async function*a(){import("_")}'
  return `import'data:text/javascript,${probe}//${name.replace(/\W/g, '_')}';`
}

export const detectModern = `${modernOnlyImport('page')}window.__vite_is_modern_browser=true`

export const startEntry = `System.import(document.getElementById("${ENTRY_TAG_ID}").getAttribute("data-src"))`

/** For a browser that runs modules, but not ours. Safari 10.1 ignores `nomodule`, so there the app has started. */
export const fallBack = [
  '!function(){',
  'var s=document.createElement("script");',
  'if(window.__vite_is_modern_browser||!("noModule"in s))return;',
  'console.warn("vite: this browser gets the legacy chunks, so ignore the errors of the modern ones");',
  `s.src=document.getElementById("${POLYFILLS_TAG_ID}").src;`,
  `s.onload=function(){${startEntry}};`,
  'document.body.appendChild(s)',
  '}()',
].join('')

/** Base64 SHA-256 digests of the inline scripts, for `script-src`. */
export const cspHashes: string[] = [startEntry, detectModern, fallBack].map((code) =>
  createHash('sha256').update(code).digest('base64'),
)
