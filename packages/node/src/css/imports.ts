// Puts imported sheets in the place of their `@import` rules and rewrites urls, without PostCSS.
import { findReferences, type ImportConditions, type ImportReference } from '../addon/css.ts'
import { positionAt } from '../log/errors.ts'
import { cleanUrl, isFile } from '../paths/index.ts'
import type { Piece } from './maps.ts'
import { readSheet } from './preprocessors/index.ts'
import { resolveSheet, sheetNotFound } from './resolve.ts'
import type { Job } from './sheet.ts'
import { namesFile, unescapeUrl, urlReplacements } from './urls.ts'

const CHARSET_RE = /^@charset "[^"]*";\s*/

interface Inlining {
  job: Job
  pieces: Piece[]
  /** Imports of other hosts, which have to come before every rule. */
  remote: string[]
  /** A file counts once under the same conditions, where it is first imported. */
  seen: Set<string>
}

interface Parent {
  file: string
  conditions: ImportConditions
}

export async function inlineImports(job: Job, file: string, source: string): Promise<Piece[]> {
  const inlining: Inlining = { job, pieces: [], remote: [], seen: new Set() }
  await addSheet(inlining, file, source, [])
  return inlining.remote.length > 0 ? [{ text: inlining.remote.join('') }, ...inlining.pieces] : inlining.pieces
}

async function addSheet(inlining: Inlining, file: string, source: string, parents: Parent[]): Promise<void> {
  const { job, pieces } = inlining
  const { imports, misplaced, urls, closers, warnings } = findReferences(file, source)
  job.warnings.push(...warnings)
  let copied = parents.length > 0 ? (CHARSET_RE.exec(source)?.[0].length ?? 0) : 0
  const copyUpTo = (start: number, end: number) => {
    if (start > copied) pieces.push({ text: source.slice(copied, start), origin: { file, source, offset: copied } })
    copied = end
  }

  for (const rule of imports) {
    if (isLocal(rule)) {
      copyUpTo(rule.start, rule.end)
      await addImport(inlining, rule, source, [...parents, { file, conditions: rule }])
    } else if (parents.length > 0 || imports.some(isLocal)) {
      copyUpTo(rule.start, rule.end)
      // What precedes it may declare the order of layers.
      if (parents.length === 0 && inlining.seen.size === 0) inlining.remote.push(...pieces.splice(0).map(textOf))
      inlining.remote.push(`${remoteImport(rule, parents)}\n`)
    }
  }
  const { rewriteUrl } = job
  const replacements = rewriteUrl ? await urlReplacements(urls, (url) => rewriteUrl(url, file)) : []
  // A build would move these to the top, where they would apply as they do not in dev.
  replacements.push(...misplaced.map(([start, end]) => ({ start, end, text: '' })))
  for (const { start, end, text } of replacements.sort((left, right) => left.start - right.start)) {
    copyUpTo(start, end)
    pieces.push({ text })
  }
  copyUpTo(source.length, source.length)
  if (closers) pieces.push({ text: closers })
}

/** Here `#name` is one of the package's `imports`, and no fragment. */
const isLocal = ({ url }: ImportReference) => namesFile(url) || url.startsWith('#')

export const textOf = ({ text }: Piece): string => text

async function addImport(inlining: Inlining, rule: ImportReference, source: string, parents: Parent[]) {
  const { job, pieces, seen } = inlining
  const importer = parents.at(-1)!.file
  const resolved = await resolveSheet(job.environment, unescapeUrl(rule.url), importer)
  const file = resolved && [resolved, cleanUrl(resolved)].find(isFile)
  if (!file) throw sheetNotFound(job.environment, rule.url, importer, source, positionAt(source, rule.start))
  const key = [file, ...parents.map(({ conditions }) => conditionText(conditions))].join('')
  if (seen.has(key) || parents.some((parent) => parent.file === file)) return
  seen.add(key)

  const blocks = [
    rule.media && `@media ${rule.media}`,
    rule.supports && `@supports (${rule.supports})`,
    rule.layer !== null && `@layer ${rule.layer}`.trim(),
  ].filter(Boolean)
  pieces.push({ text: blocks.map((block) => `${block} {\n`).join('') })
  await addSheet(inlining, file, await readSheet(job, file), parents)
  pieces.push({ text: '\n}'.repeat(blocks.length) })
}

function conditionText({ layer, supports, media }: ImportConditions): string {
  const parts = [layer === '' ? 'layer' : layer && `layer(${layer})`, supports && `supports(${supports})`, media]
  return parts.map((part) => (part ? ` ${part}` : '')).join('')
}

/** One rule holds one set of conditions, so each further set imports the rule so far as data. */
function remoteImport(rule: ImportReference, parents: Parent[]): string {
  const sets = [rule, ...parents.map(({ conditions }) => conditions).toReversed()].map(conditionText).filter(Boolean)
  const write = (url: string, conditions = '') => `@import url("${url.replace(/(?<!\\)"/g, '\\"')}")${conditions};`
  const nest = (inner: string, conditions: string) =>
    write(`data:text/css;base64,${Buffer.from(inner).toString('base64')}`, conditions)
  return sets.slice(1).reduce(nest, write(rule.url, sets[0]))
}
