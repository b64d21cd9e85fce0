import { PartialEnvironment } from '../config/environment.ts'
import type { ResolvedConfig } from '../config/types.ts'
import { formatDiagnostic } from '../log/errors.ts'
import { cleanUrl } from '../paths/index.ts'
import type { SourceMapInput } from '../plugin/types.ts'
import { compileSheet } from './compile.ts'
import { linkModule } from './modules/link.ts'
import type { Job } from './sheet.ts'

export interface PreprocessCSSResult {
  code: string
  map?: SourceMapInput
  modules?: Record<string, string>
  deps?: Set<string>
}

export function wantsSourcemap({ config: { css, dev } }: PartialEnvironment): boolean {
  return css.devSourcemap || (typeof dev.sourcemap === 'object' ? Boolean(dev.sourcemap.css) : dev.sourcemap === true)
}

export async function preprocessCSS(
  source: string,
  filename: string,
  config: ResolvedConfig,
): Promise<PreprocessCSSResult> {
  const environment = new PartialEnvironment('client', config)
  const job: Job = { environment, deps: new Set(), warnings: [], sourcemap: wantsSourcemap(environment) }
  const { module, ...sheet } = await compileSheet(job, filename, source)
  const linked = module && (await linkModule(config, cleanUrl(filename), { ...sheet, module }, true))
  for (const warning of job.warnings) environment.logger.warn(formatDiagnostic(warning))
  const { code, map } = linked ?? sheet
  return { code, map: job.sourcemap ? (map ?? null) : { mappings: '' }, modules: linked?.exports, deps: job.deps }
}
