import { analyzeModule, type ModuleAnalysis } from '../../addon/dev.ts'
import { perEnvironmentState } from '../../config/environment.ts'
import type { ResolvedConfig } from '../../config/types.ts'
import { errorFromDiagnostic } from '../../log/errors.ts'
import { cleanUrl, CSS_LANGS_RE, isCSSRequest, isJSRequest } from '../../paths/index.ts'
import type { Plugin } from '../../plugin/types.ts'
import type { ModuleContext } from '../../server/container/context.ts'
import type { DevEnvironment } from '../../server/environment.ts'
import type { EnvironmentModuleNode } from '../../server/graph/node.ts'
import { pruneModules } from '../../server/hmr/update.ts'
import { envStatement } from './env.ts'
import { rewriteImports } from './import-rewriting.ts'
import { ImportResolver, type Target } from './import-targets.ts'

type Node = EnvironmentModuleNode

const SERVED_AS_CSS = new RegExp(`^(?=.*[?&](?:direct|inline-css)\\b).*${CSS_LANGS_RE.source}`)

/** Gives a module's imports their URLs, records them in the graph, and adds `import.meta.hot` and `env`. */
export function importAnalysisPlugin(config: ResolvedConfig): Plugin {
  const stateOf = perEnvironmentState((environment) => ({
    resolver: new ImportResolver(environment as DevEnvironment),
    env: envStatement(environment),
    preTransforms: environment.config.dev.preTransformRequests,
  }))
  const withNames = Boolean(config.experimental.hmrPartialAccept)

  return {
    name: 'vite:import-analysis',
    transform: {
      filter: { id: { exclude: SERVED_AS_CSS } },
      async handler(code, id) {
        const context = this as ModuleContext
        const { environment } = context
        if (environment.mode !== 'dev') return null
        const analysis =
          context._job?.analysis ??
          analyze(context, id, environment.depsOptimizer?.importingPart(id, code) ?? code, withNames)
        if (!analysis) return null
        const { resolver, env, preTransforms } = stateOf(context)
        const targets = await Promise.all(analysis.imports.map((entry) => resolver.resolve(context, id, entry)))
        const files = context._addedImports
        const watched = files ? await Promise.all([...files].map((file) => resolver.watched(id, file))) : []

        // Nothing waits from here on, so no update can fall between the timestamps and the edges.
        const node = environment.moduleGraph.getModuleById(id)
        if (node) record(environment, node, analysis, targets, watched, withNames)
        if (preTransforms) {
          targets.forEach((target, index) => {
            if (target?.node && target.node !== node && analysis.imports[index][0] === 'static')
              environment._warmUp(target.node)
          })
        }
        const rewritten = rewriteImports(context, { id, code, analysis, targets, resolver, env, url: node?.url })
        // Lines stay where they were, so the map of the earlier steps still holds.
        return rewritten === code ? null : { code: rewritten, map: null }
      },
    },
  }
}

function analyze(context: ModuleContext, id: string, code: string, withNames: boolean): ModuleAnalysis | undefined {
  const outcome = analyzeModule(id, code, withNames)
  if ('Ok' in outcome) return outcome.Ok
  const error = outcome.Err
  if (error.code !== 'PARSE_ERROR') return context.error(errorFromDiagnostic(error))
  // Tools pass other languages through the plugins too.
  if (!isJSRequest(id) && !/\b(?:import|export)\b|</.test(code)) return undefined
  const message = `Failed to parse source for import analysis because the content contains invalid JS syntax. ${error.message}.`
  return context.error(errorFromDiagnostic({ ...error, message, help: syntaxAdvice(id, code) }))
}

function syntaxAdvice(id: string, code: string): string | undefined {
  const extension = /\.\w+$/.exec(cleanUrl(id))?.[0] ?? ''
  if (extension === '.vue') return 'Install @vitejs/plugin-vue to handle .vue files.'
  if (/^\.[jt]sx$/.test(extension)) return 'If you use tsconfig.json, make sure to not set jsx to preserve.'
  if (!isJSRequest(id) && !isCSSRequest(id)) {
    return `Install a plugin for ${extension} files or, if it is an asset, add "**/*${extension}" to \`assetsInclude\`.`
  }
  return /<\/|\/>/.test(code)
    ? 'If you are using JSX, make sure to name the file with the .jsx or .tsx extension.'
    : undefined
}

function record(
  environment: DevEnvironment,
  node: Node,
  { imports, acceptsSelf, acceptedExports, exports }: ModuleAnalysis,
  targets: (Target | undefined)[],
  watched: Node[],
  withNames: boolean,
): void {
  const imported = new Set<Node>()
  const staticUrls = new Set<string>()
  const bindings = withNames ? new Map<string, Set<string>>() : null
  node.acceptedHmrDeps.clear()
  imports.forEach(([kind, , , names], index) => {
    const target = targets[index]?.node
    if (!target) return
    if (kind === 'accept') return void node.acceptedHmrDeps.add(target)
    imported.add(target)
    if (kind === 'static') staticUrls.add(target.url)
    bindings?.set(target.id!, new Set([...(bindings.get(target.id!) ?? []), ...(kind === 'static' ? names : ['*'])]))
  })
  // A watched file may have shaped the code, so its change needs a whole new transform.
  for (const file of watched) {
    if (file !== node) imported.add(file)
    staticUrls.delete(file.url)
  }

  const acceptsEveryExport = acceptedExports !== null && exports.every((name) => acceptedExports.includes(name))
  node.isSelfAccepting = acceptsSelf || acceptsEveryExport
  node.acceptedHmrExports = acceptedExports && new Set(acceptedExports)
  node.importedBindings = bindings
  node.staticImportedUrls = staticUrls
  const orphans = environment.moduleGraph._setImports(node, imported)
  if (orphans) pruneModules(environment, orphans)
}
