import type { ErrorPayload } from '../../../types/hmrPayload.js'
import { nonce } from './styles.ts'

export const OVERLAY_TAG = 'vite-error-overlay'
/** Set by the client. Frameworks put a class of their own in place of the one below, and it takes no settings. */
export const overlaySettings = { editorUrl: '', configName: '' }

const STYLE = `
:host { position: fixed; inset: 0; z-index: 99999; direction: ltr; text-align: left; }
.backdrop { position: fixed; inset: 0; overflow-y: auto; background: rgb(8 10 14 / 72%); }
.window {
  box-sizing: border-box; max-width: min(1100px, 92vw); margin: 6vh auto; padding: 24px 32px;
  border-left: 6px solid #f2555a; border-radius: 8px; background: #15181e; color: #d9dde5;
  font: 14px/1.55 ui-monospace, Menlo, Consolas, monospace; box-shadow: 0 16px 48px rgb(0 0 0 / 50%);
}
pre { margin: 0 0 1em; font: inherit; overflow-x: auto; }
pre:empty { display: none; }
.message { font-size: 16px; font-weight: 600; white-space: pre-wrap; overflow-wrap: anywhere; }
.message-body { color: #ff7b80; }
.code { color: #98a0ae; }
.plugin { color: #c9a0ff; }
.file { color: #6fd3e8; white-space: pre-wrap; overflow-wrap: anywhere; }
.frame { color: #f0c674; }
.stack, .tip { color: #98a0ae; font-size: 12px; }
.file-link { text-decoration: underline; cursor: pointer; }
`

// A path from the root or a drive, with a line and a column.
const PLACE = /((?:file:\/\/)?(?:[a-zA-Z]:[\\/]|\/)[^\s()]*?:\d+:\d+)/

/** Built from nodes, because a page's Trusted Types policy may forbid HTML in strings. */
function part(tag: string, name: string, ...children: (Node | string)[]): HTMLElement {
  const element = document.createElement(tag)
  element.className = name
  element.setAttribute('part', name)
  element.append(...children.filter(Boolean))
  return element
}

function editorLink(place: string): HTMLElement {
  const link = part('a', 'file-link', place)
  link.onclick = () => void fetch(`${overlaySettings.editorUrl}?file=${encodeURIComponent(place)}`)
  return link
}

// Workers load the client too, and have no elements.
const Base = globalThis.HTMLElement ?? (Object as unknown as typeof HTMLElement)

export class ErrorOverlay extends Base {
  readonly root: ShadowRoot
  private readonly onKey = (event: KeyboardEvent) => event.key === 'Escape' && this.close()

  constructor(error: ErrorPayload['err'], links = true) {
    super()
    const linked = (text: string) =>
      text.split(PLACE).map((piece, index) => (links && index % 2 ? editorLink(piece) : piece))
    const [file] = (error.loc?.file ?? error.id ?? '').split('?')
    const place = file && error.loc ? `${file}:${error.loc.line}:${error.loc.column}` : file
    const plugin = part('span', 'plugin', error.plugin ? `[plugin:${error.plugin}] ` : '')
    const code = part('span', 'code', error.code ? `[${error.code}] ` : '')
    const message = error.frame ? error.message.replace(error.frame, '') : error.message
    const tip = `Fix the code, press Esc or click outside to close this. To turn it off, set server.hmr.overlay to false in ${overlaySettings.configName}.`
    const window = part(
      'div',
      'window',
      part('pre', 'message', plugin, code, part('span', 'message-body', message.trim())),
      part('pre', 'file', links && place ? editorLink(place) : place),
      part('pre', 'frame', error.frame?.replace(/^\n+|\s+$/g, '') ?? ''),
      part('pre', 'stack', ...linked(error.stack ?? '')),
      part('div', 'tip', tip),
    )
    const style = Object.assign(document.createElement('style'), { textContent: STYLE })
    if (nonce) style.setAttribute('nonce', nonce)
    this.root = this.attachShadow({ mode: 'open' })
    this.root.append(part('div', 'backdrop', window), style)
    window.addEventListener('click', (event) => event.stopPropagation())
    this.addEventListener('click', () => this.close())
    document.addEventListener('keydown', this.onKey)
  }

  close(): void {
    this.remove()
    document.removeEventListener('keydown', this.onKey)
  }
}

if (globalThis.customElements && !customElements.get(OVERLAY_TAG)) customElements.define(OVERLAY_TAG, ErrorOverlay)
