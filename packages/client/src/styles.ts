// The `<style>` elements of imported sheets, and the `<link>` elements of linked ones.
import type { Update } from '../../../types/hmrPayload.js'

const ID = 'data-vite-dev-id'
const hasDocument = 'document' in globalThis
const styles = new Map<string, HTMLStyleElement>()
/** Sheets that a server-rendered page links to. They need no `<style>` as well. */
const linked = new Set<string>()
const replacedLinks = new WeakSet<HTMLLinkElement>()
/** Sheets that one run of modules adds stay together, as they do in a built chunk. */
let lastAdded: HTMLStyleElement | undefined

export const nonce = hasDocument
  ? document.querySelector<HTMLMetaElement>('meta[property=csp-nonce]')?.nonce
  : undefined

for (const element of hasDocument ? document.querySelectorAll(`style[${ID}], link[rel="stylesheet"][${ID}]`) : []) {
  if (element instanceof HTMLStyleElement) styles.set(element.getAttribute(ID)!, element)
  else linked.add(element.getAttribute(ID)!)
}

export function updateStyle(id: string, css: string): void {
  if (!hasDocument || linked.has(id)) return
  const known = styles.get(id)
  const style = known ?? document.createElement('style')
  style.textContent = css
  if (known) return
  style.setAttribute('type', 'text/css')
  style.setAttribute(ID, id)
  if (nonce) style.setAttribute('nonce', nonce)
  if (lastAdded?.isConnected) lastAdded.after(style)
  else {
    document.head.append(style)
    setTimeout(() => (lastAdded = undefined))
  }
  styles.set(id, (lastAdded = style))
}

export function removeStyle(id: string): void {
  if (linked.delete(id)) {
    for (const link of document.querySelectorAll(`link[${ID}]`)) if (link.getAttribute(ID) === id) link.remove()
  }
  styles.get(id)?.remove()
  styles.delete(id)
}

/** Loads the new sheet beside the old before removing that, so that the page is never unstyled. */
export async function swapLink({ path, timestamp }: Update): Promise<boolean> {
  const pathname = path.replace(/[?#].*/s, '')
  const isOurs = (link: HTMLLinkElement) => decodeURI(link.href.replace(/[?#].*/s, '')).includes(decodeURI(pathname))
  const link = [...document.querySelectorAll('link')].find((each) => !replacedLinks.has(each) && isOurs(each))
  if (!link) return false
  const fresh = link.cloneNode() as HTMLLinkElement
  const [address, query = ''] = link.href.replace(/#.*/s, '').split('?')
  const kept = query.split('&').filter((parameter) => parameter && !/^t=\d{13}$/.test(parameter))
  fresh.href = `${address}?${[...kept, `t=${timestamp}`].join('&')}`
  replacedLinks.add(link)
  await new Promise((resolve) => {
    fresh.addEventListener('load', resolve)
    fresh.addEventListener('error', resolve)
    link.after(fresh)
  })
  link.remove()
  return true
}
