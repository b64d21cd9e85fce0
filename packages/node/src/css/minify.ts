import { hoistLeadingRules } from '../addon/css.ts'
import type { PartialEnvironment } from '../config/environment.ts'
import { type Diagnostic, errorFromDiagnostic, formatDiagnostic } from '../log/errors.ts'
import { importFromProject } from '../paths/index.ts'
import { lightning } from './lightning/engine.ts'
import { browserTargets } from './lightning/options.ts'
import { type JoinedSheet, locateInSources } from './locate.ts'

type Minified = { code: string; problems: Diagnostic[] }

/** Joins compiled sheets into the text of one file, lowered to `build.cssTarget` and minified if that is on. */
export async function finishSheets(environment: PartialEnvironment, sheets: JoinedSheet[]): Promise<string> {
  const { cssMinify } = environment.config.build
  const joined = sheets.map(({ code }) => code).join('')
  const hoisted = hoistLeadingRules(joined)
  if (!cssMinify) return hoisted
  const minify = cssMinify === 'esbuild' ? withEsbuild : withLightning
  const { code, problems } = await minify(environment, hoisted)
  for (const problem of problems) {
    const located = locateInSources(problem, hoisted === joined ? sheets : [wholeSheet(sheets, hoisted)])
    if (problem.severity === 'error') throw errorFromDiagnostic(located)
    environment.logger.warnOnce(formatDiagnostic(located))
  }
  return code
}

function wholeSheet(sheets: JoinedSheet[], code: string): JoinedSheet {
  return { id: sheets[0].id, code, files: sheets.flatMap(({ files }) => files) }
}

const RECOVERY = 'Correct the rule, or set `css.lightningcss.errorRecovery: true` to leave invalid rules out.'

async function withLightning({ config }: PartialEnvironment, code: string): Promise<Minified> {
  const outcome = await lightning(code, {
    ...config.css.lightningcss,
    targets: browserTargets(config.build.cssTarget),
    cssModules: undefined,
    // As the transformer, a visitor has already seen every rule.
    ...(config.css.transformer === 'lightningcss' && { visitor: undefined }),
    filename: 'style.css',
    projectRoot: config.root,
    minify: true,
  })
  const label = (problem: Diagnostic) => ({ ...problem, message: `[lightningcss minify] ${problem.message}` })
  if ('Err' in outcome) return { code, problems: [{ ...label(outcome.Err), help: outcome.Err.help ?? RECOVERY }] }
  return { code: outcome.Ok.code, problems: outcome.Ok.warnings.map(label) }
}

interface EsbuildMessage {
  text: string
  location: { line: number; column: number } | null
}

interface Esbuild {
  transform(code: string, options: object): Promise<{ code: string; warnings: EsbuildMessage[] }>
}

const SHARED_OPTIONS = ['charset', 'logLevel', 'logLimit', 'logOverride', 'legalComments']
const MINIFY_OPTIONS = ['minifyIdentifiers', 'minifySyntax', 'minifyWhitespace']

async function withEsbuild({ config }: PartialEnvironment, code: string): Promise<Minified> {
  const { transform } = await importFromProject<Esbuild>('esbuild', config.root, "`build.cssMinify: 'esbuild'`")
  const given: Record<string, unknown> = { ...config.esbuild }
  const options = Object.fromEntries([
    ...SHARED_OPTIONS.map((name) => [name, given[name]]),
    ...MINIFY_OPTIONS.map((name) => [name, given[name] ?? true]),
  ])
  const describe = (severity: Diagnostic['severity'], { text, location }: EsbuildMessage): Diagnostic => {
    return { severity, code: 'CSS_SYNTAX_ERROR', message: `[esbuild css minify] ${text}`, loc: location }
  }
  try {
    const target = config.build.cssTarget || undefined
    const result = await transform(code, { ...options, charset: given.charset ?? 'utf8', loader: 'css', target })
    return { code: result.code.trimEnd(), problems: result.warnings.map((warning) => describe('warning', warning)) }
  } catch (error) {
    const { errors } = error as { errors?: EsbuildMessage[] }
    if (!errors?.length) throw error
    return { code, problems: errors.map((message) => describe('error', message)) }
  }
}
