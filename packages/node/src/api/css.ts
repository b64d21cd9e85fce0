import type { ResolvedConfig } from '../config/types.ts'
import type { PreprocessCSSResult } from '../css/preprocess-css.ts'

export type { Config as PostcssUserConfig } from 'postcss-load-config'
export type { LightningCSSOptions } from '../css/lightning/options.ts'
export { formatPostcssSourceMap } from '../css/maps.ts'
export type { CSSModulesOptions, CSSOptions, ResolvedCSSOptions } from '../css/options.ts'
export type {
  LessPreprocessorOptions,
  SassPreprocessorOptions,
  StylusPreprocessorOptions,
} from '../css/preprocessors/options.ts'
export type { PreprocessCSSResult }

/** Compiles a sheet in the language of its extension, as an import would, but leaves each `url()` alone. */
export async function preprocessCSS(
  code: string,
  filename: string,
  config: ResolvedConfig,
): Promise<PreprocessCSSResult> {
  return (await import('../css/preprocess-css.ts')).preprocessCSS(code, filename, config)
}
