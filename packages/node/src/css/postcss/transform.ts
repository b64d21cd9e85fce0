import path from 'node:path'
import postcss, { type CssSyntaxError, type Message, type Parser, type Result } from 'postcss'
import { findReferences } from '../../addon/css.ts'
import { codeFrame, codedError, type Diagnostic, errorFromDiagnostic, isOwnError, placeIn } from '../../log/errors.ts'
import { cleanUrl, normalizePath, requireFromProject, resolvePath } from '../../paths/index.ts'
import { addGlobDependency } from '../globs.ts'
import { formatPostcssSourceMap } from '../maps.ts'
import { languageOf } from '../requests.ts'
import type { Job, LoadBase, Sheet, SheetModule } from '../sheet.ts'
import type { PostcssConfig } from './config.ts'
import { importsPlugin, modulesPlugin, urlsPlugin } from './plugins.ts'

export async function transformWithPostcss(
  job: Job,
  id: string,
  code: string,
  userConfig?: PostcssConfig,
  loadBase?: LoadBase,
): Promise<Sheet> {
  const { css, root } = job.environment.config
  const file = cleanUrl(id)
  // PostCSS recurses, so the limit on nesting is checked first.
  findReferences(file, code)
  const module: SheetModule | undefined = loadBase && { names: {}, bases: [] }
  const plugins = [
    loadBase && modulesPlugin(css.modules || {}, loadBase, module!),
    code.includes('@import') && importsPlugin(job, file),
    ...(userConfig?.plugins ?? []),
    job.rewriteUrl && urlsPlugin(job, file, job.rewriteUrl),
  ].filter((plugin) => !!plugin)
  const result = await run(plugins, code, {
    ...userConfig?.options,
    ...(languageOf(id) === 'sss' && { parser: sugarParser(root) }),
    from: id,
    to: id,
    map: job.sourcemap && { inline: false, annotation: false, sourcesContent: true },
  })
  for (const message of result.messages) await takeMessage(job, file, message)
  const map = result.map && (await formatPostcssSourceMap(JSON.parse(result.map.toString()), file))
  return { code: result.css, map, module }
}

/** Turns SugarSS into CSS, and does nothing else. */
export async function desugar(job: Job, file: string, code: string): Promise<Sheet> {
  const map = job.sourcemap && { inline: false, annotation: false, sourcesContent: true }
  const result = await run([], code, { parser: sugarParser(job.environment.config.root), from: file, to: file, map })
  return { code: result.css, map: result.map && (await formatPostcssSourceMap(JSON.parse(`${result.map}`), file)) }
}

function sugarParser(root: string): Parser {
  return requireFromProject<{ parse: Parser }>('sugarss', root, '.sss files').parse
}

async function run(plugins: postcss.AcceptedPlugin[], code: string, options: postcss.ProcessOptions): Promise<Result> {
  try {
    return (await postcss(plugins).process(code, options)) as Result
  } catch (error) {
    if ((error as Error).name !== 'CssSyntaxError') throw placeAtNode(error as PluginFailure, options.from!)
    const { reason, plugin, file, line, column = 1, source } = error as CssSyntaxError
    const loc = line ? { line, column: column - 1 } : undefined
    throw errorFromDiagnostic({
      severity: 'error',
      code: 'CSS_SYNTAX_ERROR',
      message: `[postcss] ${plugin ? `${plugin}: ` : ''}${reason}`,
      id: normalizePath(file ?? options.from!),
      loc,
      frame: loc && source && codeFrame(source, loc),
    })
  }
}

/** PostCSS notes the node that a plugin was given when it threw. */
type PluginFailure = Error & { postcssNode?: postcss.Node }

function placeAtNode(cause: PluginFailure, file: string): Error {
  const { input, start } = cause.postcssNode?.source ?? {}
  if (!input || !start || isOwnError(cause)) return cause
  const place = placeIn(normalizePath(input.file ?? file), input.css, { line: start.line, column: start.column - 1 })
  return codedError('POSTCSS_ERROR', `[postcss] ${cause.message}`, { ...place, cause })
}

async function takeMessage(job: Job, file: string, message: Message): Promise<void> {
  const folder = path.dirname(file)
  if (message.type === 'dependency') job.deps.add(resolvePath(folder, message.file))
  else if (message.type === 'dir-dependency')
    await addGlobDependency(job, message.glob, resolvePath(folder, message.dir))
  else if (message.type === 'warning') job.warnings.push(warningOf(file, message as postcss.Warning))
}

function warningOf(file: string, { text, line, column, node }: postcss.Warning): Diagnostic {
  const input = node?.source?.input
  const loc = line ? { line, column: column - 1 } : undefined
  const frame = loc && input && codeFrame(input.css, loc)
  const id = normalizePath(input?.file ?? file)
  return { severity: 'warning', code: 'POSTCSS_WARNING', message: `[postcss] ${text}`, id, loc, frame }
}
