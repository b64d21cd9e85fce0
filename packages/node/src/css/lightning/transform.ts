// `css.transformer: 'lightningcss'`
import { findReferences, type ScopedSheet } from '../../addon/css.ts'
import { errorFromDiagnostic } from '../../log/errors.ts'
import { cleanUrl, hasQuery, resolvePath } from '../../paths/index.ts'
import { addGlobDependency } from '../globs.ts'
import { inlineImports, textOf } from '../imports.ts'
import { locateInSources } from '../locate.ts'
import { mapOfPieces, traceThrough } from '../maps.ts'
import { compose } from '../modules/scope.ts'
import type { Job, LoadBase, Sheet } from '../sheet.ts'
import { applyReplacements, urlReplacements } from '../urls.ts'
import { type EngineOutput, lightning } from './engine.ts'

export async function transformWithLightning(job: Job, id: string, source: string, loadBase?: LoadBase) {
  const { css, root, isProduction, build } = job.environment.config
  const file = cleanUrl(id)
  const pieces = await inlineImports(job, file, source)
  const joined = pieces.map(textOf).join('')
  if (hasQuery(id, 'style-attr')) return { code: joined }

  const outcome = await lightning(joined, {
    ...css.lightningcss,
    filename: id,
    projectRoot: root,
    minify: isProduction && Boolean(build.cssMinify),
    sourceMap: job.sourcemap,
    cssModules: loadBase && (css.lightningcss?.cssModules ?? true),
  })
  const sources = [{ id: file, code: joined, files: [file, ...job.deps] }]
  if ('Err' in outcome) throw errorFromDiagnostic(locateInSources(outcome.Err, sources))
  const output = outcome.Ok
  job.warnings.push(...output.warnings.map((warning) => locateInSources(warning, sources)))
  for (const dependency of output.dependencies ?? []) {
    if (dependency.type === 'file') job.deps.add(resolvePath(root, dependency.filePath))
    else if (dependency.type === 'glob') await addGlobDependency(job, dependency.glob, root)
  }

  const sheet: Sheet = loadBase ? await asModule(output, loadBase) : { code: output.code }
  if (css.lightningcss?.visitor) sheet.code = await rewriteAddedUrls(job, file, sheet.code, joined)
  if (typeof output.mappings === 'string') {
    const printed = { version: 3, sources: [file], names: [], mappings: output.mappings }
    sheet.map = traceThrough(printed, file, mapOfPieces(pieces))
  }
  return sheet
}

async function asModule({ code, exports, references }: EngineOutput, loadBase: LoadBase): Promise<Sheet> {
  // Both arrive in the order of a hash table.
  const sorted = <Value>(table?: Record<string, Value> | null) =>
    Object.entries(table ?? {}).toSorted(([a], [b]) => (a < b ? -1 : 1))
  const names: ScopedSheet['exports'] = sorted(exports).map(([key, { name, composes }]) => [
    key,
    [name, ...composes.map((other) => (other.type === 'dependency' ? other : other.name))],
  ])
  const module = await compose(names, loadBase)
  for (const [placeholder, { name, specifier }] of sorted(references)) {
    const base = await loadBase(specifier)
    if (!module.bases.includes(base)) module.bases.push(base)
    code = code.replaceAll(placeholder, base.module.names[name] ?? base.module.names[`--${name}`] ?? placeholder)
  }
  return { code, module }
}

async function rewriteAddedUrls({ rewriteUrl }: Job, file: string, code: string, before: string): Promise<string> {
  if (!rewriteUrl) return code
  const known = new Set(findReferences(file, before).urls.map(({ url }) => url))
  const added = findReferences(file, code).urls.filter(({ url }) => !known.has(url))
  return applyReplacements(code, await urlReplacements(added, (url) => rewriteUrl(url, file)))
}
