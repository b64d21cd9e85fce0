import { type LightningOutput, type Outcome, runLightning } from '../../addon/css.ts'
import type { Diagnostic } from '../../log/errors.ts'
import { requireFromProject } from '../../paths/index.ts'
import type { LightningCSSOptions } from './options.ts'

export interface EngineOptions extends LightningCSSOptions {
  filename: string
  projectRoot: string
  minify: boolean
  sourceMap?: boolean
}

/** What a visitor says that the sheet depends on. */
export type VisitorDependency = { type: 'file'; filePath: string } | { type: 'glob'; glob: string }
export type EngineOutput = LightningOutput & { dependencies?: VisitorDependency[] | null }

interface PackageProblem {
  message: string
  loc?: { line: number; column: number }
}

interface LightningPackage {
  transform(options: object): Omit<EngineOutput, 'code' | 'warnings'> & {
    code: Uint8Array
    map?: Uint8Array
    warnings: PackageProblem[]
  }
}

/** Runs the engine's Lightning CSS, or the project's when there is JavaScript to call back. */
export async function lightning(code: string, options: EngineOptions): Promise<Outcome<EngineOutput>> {
  if (!options.visitor && !options.customAtRules) {
    const { cssModules } = options
    return runLightning(code, { ...options, cssModules: cssModules === true ? {} : cssModules || undefined })
  }
  const purpose = '`css.lightningcss.visitor` and `customAtRules`'
  const { transform } = requireFromProject<LightningPackage>('lightningcss', options.projectRoot, purpose)
  const describe = (severity: Diagnostic['severity'], { message, loc }: PackageProblem): Diagnostic => {
    const position = loc && { line: loc.line, column: loc.column - 1 }
    return { severity, code: 'CSS_SYNTAX_ERROR', message, id: options.filename, loc: position }
  }
  try {
    const result = transform({ ...options, code: Buffer.from(code) })
    const mappings = result.map && JSON.parse(Buffer.from(result.map).toString()).mappings
    const warnings = result.warnings.map((warning) => describe('warning', warning))
    return { Ok: { ...result, code: Buffer.from(result.code).toString(), mappings, warnings } }
  } catch (error) {
    if (!(error as PackageProblem).loc) throw error
    return { Err: describe('error', error as PackageProblem) }
  }
}
