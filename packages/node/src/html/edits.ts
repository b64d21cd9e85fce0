import type { Attribute, PageElement } from '../addon/html.ts'

/** Changes to a page, addressed by the positions of its scan. All else keeps its bytes. */
export class PageEdits {
  readonly html: string
  readonly #edits: { start: number; end: number; text: string }[] = []

  constructor(html: string) {
    this.html = html
  }

  replace(start: number, end: number, text: string): void {
    this.#edits.push({ start, end, text })
  }

  insert(position: number, text: string): void {
    this.replace(position, position, text)
  }

  setValue(attribute: Attribute, value: string): void {
    if (value !== attribute.value) this.replace(attribute.nameEnd, attribute.end, `="${escapeAttribute(value)}"`)
  }

  addAttribute(element: PageElement, name: string, value: string): void {
    // Right after the name, or after a value: after `a=` the new attribute would become the value.
    const last = element.attributes.findLast((attribute) => attribute.end > attribute.nameEnd)
    this.insert(last?.end ?? element.start + 1 + element.name.length, ` ${name}="${escapeAttribute(value)}"`)
  }

  setContent(element: PageElement, text: string): void {
    this.replace(element.contentStart, element.endTag?.[0] ?? element.contentStart, text)
  }

  /** Takes the line with it if the element stands alone there. */
  remove(element: PageElement): void {
    const end = endOf(element)
    const indent = indentBefore(this.html, element.start)
    const lineBreak = /^[ \t]*\r?\n/.exec(this.html.slice(end, end + 80))?.[0]
    if (indent !== undefined && lineBreak) this.replace(element.start - indent.length, end + lineBreak.length, '')
    else this.replace(element.start, end, '')
  }

  /** A change inside a part that is replaced as a whole is dropped. */
  toString(): string {
    let result = ''
    let cursor = 0
    for (const { start, end, text } of this.#edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
      if (start < cursor) continue
      result += this.html.slice(cursor, start) + text
      cursor = end
    }
    return result + this.html.slice(cursor)
  }
}

export function findAttribute(element: PageElement, name: string): Attribute | undefined {
  return element.attributes.find((attribute) => attribute.name === name)
}

/** The words of `rel`, in lower case. */
export function relationsOf(element: PageElement): string[] {
  return findAttribute(element, 'rel')?.value.toLowerCase().split(/\s+/) ?? []
}

/** The `type` of a script or a style, in lower case. Empty if it has none. */
export function typeOf(element: PageElement): string {
  return findAttribute(element, 'type')?.value.trim().toLowerCase() ?? ''
}

export function contentOf(html: string, element: PageElement): string {
  return element.endTag ? html.slice(element.contentStart, element.endTag[0]) : ''
}

export function endOf(element: PageElement): number {
  return element.endTag?.[1] ?? element.contentStart
}

/** The white space between the start of the line and `position`, if there is nothing else. */
export function indentBefore(html: string, position: number): string | undefined {
  let start = position
  while (html[start - 1] === ' ' || html[start - 1] === '\t') start--
  return start === 0 || html[start - 1] === '\n' ? html.slice(start, position) : undefined
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '"': '&quot;', '<': '&lt;', '>': '&gt;' }

export function characterReference(character: string): string {
  return ENTITIES[character] ?? `&#${character.charCodeAt(0)};`
}

/** For a value between double quotes. */
export function escapeAttribute(value: string): string {
  return value.replace(/[&"]/g, characterReference)
}

export function escapeHtml(text: string): string {
  return text.replace(/[&"'<>]/g, characterReference)
}

/** JSON that no value can make end its `<script>`. */
export function jsonInScript(value: object, indent?: number): string {
  return JSON.stringify(value, undefined, indent).replaceAll('<', '\\u003c')
}
