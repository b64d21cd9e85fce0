import path from 'node:path'
import { findPreprocessorUrls } from '../../addon/css.ts'
import { readText } from '../../code/read.ts'
import { codeFrame, errorFromDiagnostic, type Position, positionAt } from '../../log/errors.ts'
import { isFile, normalizePath, relativePath, splitPostfix } from '../../paths/index.ts'
import type { PreprocessedLanguage } from '../requests.ts'
import type { Resolving } from '../resolve.ts'
import type { Job, Sheet } from '../sheet.ts'
import { applyReplacements, namesFile, type Replacement } from '../urls.ts'

export interface Input {
  file: string
  language: PreprocessedLanguage
  /** With `additionalData`. */
  source: string
  original: string
  options: Record<string, unknown>
}

export type Preprocessor = (job: Job, input: Input) => Promise<Sheet>

/** Starts with a variable or an interpolation, so that only the compiler knows where it leads. */
const COMPUTED_RE = /^(?:#\{|\$|@\{|@[\w-]+$|@@|[\w-]+\.\$)/

/** Reads an imported file. Its addresses will end up in the entry's CSS, so they are made relative to the entry. */
export function* readRebased(file: string, entry: string): Resolving<string> {
  const source = readText(file)
  const [from, to] = [path.dirname(file), path.dirname(entry)]
  if (from === to || !/url\(|data-uri\(|image-set\(|\.css/i.test(source)) return source
  const replacements: Replacement[] = []
  for (const { start, end, url, quote, bare } of findPreprocessorUrls(source)) {
    if (!namesFile(url) || url.startsWith('/') || COMPUTED_RE.test(url)) continue
    const { file: name, postfix } = /[#@]\{/.test(url) ? { file: url, postfix: '' } : splitPostfix(url)
    let target = path.join(from, name)
    if (!name.startsWith('.') && !isFile(target)) {
      if (yield ['url', name, file, true]) continue
      target = (yield [bare ? 'css' : 'url', name, file]) ?? target
    }
    const rebased = relativePath(to, target) + (name.endsWith('/') ? '/' : '') + postfix
    const mark = quote || (/[\s()']/.test(rebased) ? '"' : '')
    replacements.push({ start, end, text: mark + (rebased.startsWith('.') ? rebased : `./${rebased}`) + mark })
  }
  return applyReplacements(source, replacements)
}

interface Failure {
  tool: 'sass' | 'less' | 'stylus'
  message: string
  /** The entry, if absent. */
  file?: string
  loc?: Position
  help?: string
  cause: unknown
}

export function preprocessorError(input: Input, failure: Failure): Error {
  const { tool, message, file = input.file, help, cause } = failure
  let { loc } = failure
  const id = normalizePath(file)
  let text = id === input.file ? input.source : isFile(id) ? readText(id) : undefined
  if (loc && id === input.file && input.source.endsWith(input.original)) {
    const added = positionAt(input.source, input.source.length - input.original.length)
    if (loc.line > added.line || (loc.line === added.line && loc.column >= added.column)) {
      loc = { line: loc.line - added.line + 1, column: loc.column - (loc.line === added.line ? added.column : 0) }
      text = input.original
    }
  }
  const frame = loc && text !== undefined ? codeFrame(text, loc) : undefined
  const code = `${tool.toUpperCase()}_ERROR`
  const error = errorFromDiagnostic({ severity: 'error', code, message: `[${tool}] ${message}`, id, loc, frame, help })
  return Object.defineProperty(error, 'cause', { value: cause, writable: true, configurable: true })
}
