// The shapes of `vivace_html`. Positions are offsets into the JavaScript string.
import { addon } from './load.ts'

export interface Attribute {
  name: string
  /** With character references decoded. */
  value: string
  start: number
  nameEnd: number
  end: number
}

export interface PageElement {
  name: string
  attributes: Attribute[]
  start: number
  contentStart: number
  /** Looked for on `html`, `head`, `body`, `script`, `style`, `title` and `textarea`. */
  endTag?: [start: number, end: number]
}

export interface Page {
  /** In source order. One without attributes is listed only if its end tag is looked for. */
  elements: PageElement[]
  doctypeEnd: number | null
  problems: { code: string; offset: number }[]
}

/** One `new URL(path, import.meta.url)`. */
export interface FileUrl {
  path: [start: number, end: number]
  base: [start: number, end: number]
  /** The text of the path: several pieces if a template has expressions between them. */
  pieces: string[]
  /** Set if a worker is made from the URL. `ignore` stands for options that are only known at run time. */
  worker?: 'classic' | 'module' | 'ignore'
}

interface Bindings {
  scanPage(html: string): string
  findFileUrls(code: string): string
}

let last: { html: string; page: Page } | undefined

/** The result is shared between the steps that look at the same text, so it must not be changed. */
export function scanPage(html: string): Page {
  if (last?.html !== html) last = { html, page: JSON.parse(addon<Bindings>().scanPage(html)) as Page }
  return last.page
}

export function findFileUrls(code: string): FileUrl[] {
  return JSON.parse(addon<Bindings>().findFileUrls(code)) as FileUrl[]
}
