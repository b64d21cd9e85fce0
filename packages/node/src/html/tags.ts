// Places are found by scanning, so a `</head>` in a comment or a script misleads nothing.
import { type PageElement, scanPage } from '../addon/html.ts'
import { escapeHtml, indentBefore } from './edits.ts'
import type { HtmlTagDescriptor } from './types.ts'

type Place = NonNullable<HtmlTagDescriptor['injectTo']>

const PLACES: Place[] = ['head-prepend', 'head', 'body-prepend', 'body']
const VOID_ELEMENTS = new Set('area base br col embed hr img input link meta source track wbr'.split(' '))

export function injectTags(html: string, tags: HtmlTagDescriptor[]): string {
  for (const place of PLACES) {
    const group = tags.filter(({ injectTo }) => (PLACES.includes(injectTo!) ? injectTo : 'head-prepend') === place)
    if (group.length > 0) html = injectAt(html, place, group)
  }
  return html
}

function injectAt(html: string, place: Place, tags: HtmlTagDescriptor[]): string {
  const { elements, doctypeEnd } = scanPage(html)
  const [root, head, body] = ['html', 'head', 'body'].map((name) => elements.find((element) => element.name === name))
  const splice = (position: number, text: string) => html.slice(0, position) + text + html.slice(position)
  const after = (position: number, indent = '') => splice(position, `\n${serializeTags(tags, indent)}`)
  const before = (position: number, nested = false) => {
    const indent = indentBefore(html, position) ?? ''
    return splice(position - indent.length, serializeTags(tags, nested ? deeper(indent) : indent))
  }
  const first = (parent: PageElement) => after(parent.contentStart, deeper(indentBefore(html, parent.start) ?? ''))

  // Each of these tags is optional in HTML, so each place has its stand-ins.
  if (place === 'body') {
    const end = body?.endTag ?? root?.endTag
    return end ? before(end[0], Boolean(body?.endTag)) : after(html.length)
  }
  if (place === 'body-prepend' && body) return first(body)
  if (place === 'body-prepend' && head?.endTag) return after(head.endTag[1])
  if (place !== 'head-prepend' && head?.endTag) return before(head.endTag[0], true)
  if (place !== 'head-prepend' && body) return before(body.start)
  if (head) return first(head)
  const start = root?.contentStart ?? doctypeEnd
  return start === null ? before(0) : after(start)
}

function deeper(indent: string): string {
  return indent + (indent.startsWith('\t') ? '\t' : '  ')
}

function serializeTags(tags: HtmlTagDescriptor[], indent: string): string {
  return tags.map((tag) => `${indent}${serializeTag(tag, indent)}\n`).join('')
}

function serializeTag({ tag, attrs, children }: HtmlTagDescriptor, indent: string): string {
  const attributes = Object.entries(attrs ?? {})
    .filter(([, value]) => value !== false && value != null)
    .map(([name, value]) => (value === true ? ` ${name}` : ` ${name}="${escapeHtml(String(value))}"`))
  const start = `<${tag}${attributes.join('')}>`
  if (VOID_ELEMENTS.has(tag)) return start
  const content = Array.isArray(children) ? serializeTags(children, deeper(indent)) : (children ?? '')
  return `${start}${content}</${tag}>`
}
