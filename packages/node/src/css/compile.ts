import { findReferences } from '../addon/css.ts'
import { readText } from '../code/read.ts'
import { codedError } from '../log/errors.ts'
import { cleanUrl, isFile, removeQuery } from '../paths/index.ts'
import { inlineImports, textOf } from './imports.ts'
import { traceThrough } from './maps.ts'
import { hasNativeScoping, scopeNatively } from './modules/scope.ts'
import { loadPostcssConfig } from './postcss/config.ts'
import { preprocess } from './preprocessors/index.ts'
import { isModuleRequest, languageOf } from './requests.ts'
import { resolveSheet, sheetNotFound } from './resolve.ts'
import type { BaseSheet, Job, LoadBase, Sheet } from './sheet.ts'

/**
 * Takes a sheet from any language to CSS that a browser can read. `composers` are the files that wait for its names;
 * they make it a module whatever it is called.
 */
export async function compileSheet(job: Job, id: string, source: string, composers: string[] = []): Promise<Sheet> {
  const { css } = job.environment.config
  const file = cleanUrl(id)
  const usesLightning = css.transformer === 'lightningcss'
  const isModule = composers.length > 0 || (isModuleRequest(id) && (usesLightning || css.modules !== false))
  const loadBase = isModule ? baseLoader(job, file, composers) : undefined

  const plain = await preprocess(job, id, source)
  if (composers.length === 0) job.deps.delete(file)
  const transform = usesLightning ? (await import('./lightning/transform.ts')).transformWithLightning : transformPlain
  const sheet = await transform(job, removeQuery(id, 'direct'), plain.code, loadBase)
  return { ...sheet, map: sheet.map && plain.map ? traceThrough(sheet.map, file, plain.map) : (sheet.map ?? plain.map) }
}

async function transformPlain(job: Job, id: string, code: string, loadBase?: LoadBase): Promise<Sheet> {
  const config = job.environment.getTopLevelConfig()
  const file = cleanUrl(id)
  const postcssConfig = await loadPostcssConfig(config)
  const changesPositions = () => {
    const { imports, urls } = findReferences(file, code)
    return Boolean(loadBase) || imports.length + urls.length > 0
  }
  const needsPostcss =
    postcssConfig ||
    languageOf(id) === 'sss' ||
    (loadBase && !hasNativeScoping(config.css.modules)) ||
    (job.sourcemap && changesPositions())
  if (!needsPostcss) {
    const warnings = job.warnings.length
    const inlined = (await inlineImports(job, file, code)).map(textOf).join('')
    const sheet = loadBase ? await scopeNatively(config, file, inlined, code, loadBase) : { code: inlined }
    if (sheet) return sheet
    job.warnings.length = warnings
  }
  const { transformWithPostcss } = await import('./postcss/transform.ts')
  return transformWithPostcss(job, id, code, postcssConfig, loadBase)
}

function baseLoader(job: Job, file: string, composers: string[]): LoadBase {
  const chain = [...composers, file]
  const load = async (specifier: string): Promise<BaseSheet> => {
    const base = await resolveSheet(job.environment, specifier, file)
    if (!base || !isFile(base))
      throw sheetNotFound(job.environment, specifier, file, isFile(file) ? readText(file) : '')
    if (chain.includes(base)) {
      const help = 'Move the classes that they share into a file of their own.'
      const message = `CSS modules compose from each other: ${[...chain, base].join(' -> ')}\n${help}`
      throw codedError('CSS_COMPOSES_CYCLE', message, { id: file })
    }
    job.deps.add(base)
    const { code, module } = await compileSheet({ ...job, sourcemap: false }, base, readText(base), chain)
    return { file: base, code, module: module! }
  }
  const loaded = new Map<string, Promise<BaseSheet>>()
  return (specifier) => loaded.get(specifier) ?? loaded.set(specifier, load(specifier)).get(specifier)!
}
