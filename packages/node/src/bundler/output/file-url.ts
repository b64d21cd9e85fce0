import path from 'node:path'
import type { InternalModuleFormat } from './types.ts'

/** The path from one output file to another. */
export function relativeFileName(from: string, to: string): string {
  const folder = from.slice(0, from.lastIndexOf('/') + 1)
  // Most are neighbours, and `path.relative` is slow enough to show with thousands of chunks.
  if (to.startsWith(folder) && !to.includes('/', folder.length)) return to.slice(folder.length)
  return path.posix.relative(path.posix.dirname(`/${from}`), `/${to}`)
}

/** Percent-encodes a file name for use in a URL, and spares the placeholders of hashes. */
export function encodeFileName(fileName: string): string {
  return fileName.replace(/(!~\{[\w$]+\}~)|[^\w./-]/gu, (text, placeholder?: string) => {
    return placeholder ?? (text === '?' || text === '#' ? encodeURIComponent(text) : encodeURI(text))
  })
}

const SCRIPT_URL = 'document.currentScript&&document.currentScript.tagName==="SCRIPT"&&document.currentScript.src'

/** An expression for the absolute URL of a file, given its encoded URL relative to the chunk that evaluates it. */
export function relativeUrlExpression(format: InternalModuleFormat | 'worker', relativeUrl: string): string {
  const against = (base: string) => `new URL(${JSON.stringify(relativeUrl)},${base}).href`
  const inPage = `${SCRIPT_URL}||document.baseURI`
  const inNode = 'require("url").pathToFileURL(__filename)'
  switch (format) {
    case 'es':
    case 'system':
      return against('import.meta.url')
    case 'worker':
      return against('self.location.href')
    case 'amd':
      return against('new URL(require.toUrl("./"),document.baseURI)')
    case 'cjs':
      return against(`typeof document==="undefined"?${inNode}:${inPage}`)
    case 'iife':
      return against(`typeof document==="undefined"?location.href:${inPage}`)
    case 'umd':
      return against(`typeof document!=="undefined"?${inPage}:typeof location==="undefined"?${inNode}:location.href`)
  }
}
