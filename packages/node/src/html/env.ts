import { scanPage } from '../addon/html.ts'
import type { ResolvedConfig } from '../config/types.ts'
import { colors } from '../log/colors.ts'
import { characterReference, escapeHtml } from './edits.ts'

const DEFINE_PREFIX = 'import.meta.env.'

/**
 * Replaces each `%NAME%` with the variable. In an attribute, a title or a text area the value stays text. Elsewhere it
 * is written as it is, since projects keep whole snippets of markup in variables.
 */
export function replaceEnv(html: string, pagePath: string, config: ResolvedConfig): string {
  const variables = htmlVariables(config)
  const prefixes = [config.envPrefix ?? 'VITE_'].flat()
  const pattern = /%([\w$.-]+)%/g
  let result = ''
  let cursor = 0
  for (let match = pattern.exec(html); match; match = pattern.exec(html)) {
    const [placeholder, name] = match
    const value = variables.get(name)
    if (value !== undefined) {
      result += html.slice(cursor, match.index) + escapeAt(html, match.index, value)
      cursor = pattern.lastIndex
      continue
    }
    if (prefixes.some((prefix) => name.startsWith(prefix))) {
      const message = `(!) ${placeholder} is not defined in env variables found in ${pagePath}.`
      config.logger.warn(colors.yellow(`${message} Is the variable mistyped?`))
    }
    // The closing sign may open the next name, as in `%20%MODE%`.
    pattern.lastIndex--
  }
  return result + html.slice(cursor)
}

function htmlVariables(config: ResolvedConfig): Map<string, string> {
  const variables = new Map(Object.entries(config.env).map(([name, value]) => [name, String(value)]))
  for (const [key, value] of Object.entries(config.define ?? {})) {
    if (key.startsWith(DEFINE_PREFIX)) variables.set(key.slice(DEFINE_PREFIX.length), definedText(value))
  }
  return variables
}

/** `define` holds code. A string literal stands for its content, and anything else for itself. */
function definedText(value: unknown): string {
  if (typeof value !== 'string') return String(JSON.stringify(value))
  try {
    const parsed: unknown = JSON.parse(value)
    return typeof parsed === 'string' ? parsed : value
  } catch {
    return value
  }
}

function escapeAt(html: string, offset: number, value: string): string {
  if (!/[&"'<>\s]/.test(value)) return value
  const element = scanPage(html).elements.findLast(({ start }) => start < offset)
  if (!element) return value
  const attribute = element.attributes.find(({ nameEnd, end }) => nameEnd < offset && offset < end)
  if (attribute) {
    const isQuoted = /^\s*=\s*["']/.test(html.slice(attribute.nameEnd, attribute.end))
    return isQuoted ? escapeHtml(value) : escapeHtml(value).replace(/\s/g, characterReference)
  }
  const holdsText = element.name === 'title' || element.name === 'textarea'
  const isInside = offset >= element.contentStart && offset < (element.endTag?.[0] ?? html.length)
  return holdsText && isInside ? value.replace(/[&<>]/g, characterReference) : value
}
