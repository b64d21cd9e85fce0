import { CSS_LANGS_RE } from '../paths/index.ts'

/** Queries that ask for the file itself, and not for its styles. */
export const UNCOMPILED_RE: RegExp = /[?&](?:worker|sharedworker|raw|url|commonjs-proxy)\b/
const MODULE_RE = new RegExp(`\\.module${CSS_LANGS_RE.source}`)

export type Language = 'css' | 'pcss' | 'postcss' | 'sss' | PreprocessedLanguage
export type PreprocessedLanguage = 'scss' | 'sass' | 'less' | 'styl' | 'stylus'

export function languageOf(id: string): Language {
  return (CSS_LANGS_RE.exec(id)?.[1] as Language | undefined) ?? 'css'
}

export function isPreprocessed(language: Language): language is PreprocessedLanguage {
  return !['css', 'pcss', 'postcss', 'sss'].includes(language)
}

export function isModuleRequest(id: string): boolean {
  return MODULE_RE.test(id)
}
