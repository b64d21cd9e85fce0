import { findReferences } from '../../addon/css.ts'
import { readText } from '../../code/read.ts'
import { cleanUrl, resolvePath } from '../../paths/index.ts'
import { mapOfPieces, type StyleMap, traceThrough } from '../maps.ts'
import { isPreprocessed, languageOf, type PreprocessedLanguage } from '../requests.ts'
import type { Job, Sheet } from '../sheet.ts'
import type { Input, Preprocessor } from './input.ts'
import type { SassPreprocessorOptions } from './options.ts'

const sass = async () => (await import('./sass.ts')).compileSass
const stylus = async () => (await import('./stylus.ts')).compileStylus
const PREPROCESSORS: Record<PreprocessedLanguage, () => Promise<Preprocessor>> = {
  scss: sass,
  sass,
  less: async () => (await import('./less.ts')).compileLess,
  styl: stylus,
  stylus,
}

/** Compiles Sass, Less or Stylus. Any other sheet comes back as it is. */
export async function preprocess(job: Job, id: string, source: string): Promise<Sheet> {
  const { css } = job.environment.config
  const language = languageOf(id)
  const file = cleanUrl(id)
  if (language === 'sss' && css.transformer === 'lightningcss') return desugar(job, file, source)
  if (!isPreprocessed(language)) return { code: source }

  // The compilers recurse, so the limit on nesting is checked first.
  findReferences(file, source)
  const given = css.preprocessorOptions ?? {}
  const isStylus = language === 'styl' || language === 'stylus'
  const { additionalData, ...options } = given[language] ?? (isStylus ? (given.styl ?? given.stylus) : undefined) ?? {}
  const separator = language === 'scss' || language === 'less' ? '' : '\n'
  const { map: addedMap, ...extended } = await addData(job, file, source, additionalData, separator)
  const { code, map } = await (await PREPROCESSORS[language]())(job, { ...extended, file, language, options })
  return { code, map: map && addedMap ? traceThrough(map, file, addedMap) : map }
}

/** The CSS of a file that a sheet imports. */
export async function readSheet(job: Job, file: string, { keepSugar = false } = {}): Promise<string> {
  const source = readText(file)
  job.deps.add(file)
  const unmapped = { ...job, sourcemap: false }
  if (languageOf(file) === 'sss') return keepSugar ? source : (await desugar(unmapped, file, source)).code
  return (await preprocess(unmapped, file, source)).code
}

async function desugar(job: Job, file: string, source: string): Promise<Sheet> {
  return (await import('../postcss/transform.ts')).desugar(job, file, source)
}

async function addData(
  job: Job,
  file: string,
  source: string,
  data: SassPreprocessorOptions['additionalData'],
  separator: string,
): Promise<Pick<Input, 'source' | 'original'> & { map?: StyleMap }> {
  if (!data) return { source, original: source }
  if (typeof data === 'string') {
    const text = data.endsWith('\n') ? data : data + separator
    const map = job.sourcemap
      ? mapOfPieces([{ text }, { text: source, origin: { file, source, offset: 0 } }])
      : undefined
    return { source: text + source, original: source, map }
  }
  const result = await data(source, file)
  if (typeof result === 'string') return { source: result, original: source }
  const map = job.sourcemap ? (result.map as StyleMap | undefined) : undefined
  const sources = map?.sources.map((name) => resolvePath(file, '..', name || file)) ?? []
  return { source: result.content, original: source, map: map && { ...map, sources } }
}
