import { analyzeModule, type ModuleAnalysis } from '../../addon/dev.ts'
import type { ResolvedConfig } from '../../config/types.ts'
import { errorFromDiagnostic } from '../../log/errors.ts'
import { cleanUrl, CSS_LANGS_RE, isInNodeModules, isJSRequest } from '../../paths/index.ts'
import { withNative } from '../../plugin/native.ts'
import type { Plugin } from '../../plugin/types.ts'
import type { ModuleContext } from '../../server/container/context.ts'
import type { DevEnvironment } from '../../server/environment.ts'
import type { EnvironmentModuleNode } from '../../server/graph/node.ts'
import { pruneModules } from '../../server/hmr/update.ts'
import type { DraftText } from '../../server/transform/draft.ts'
import { rewriteImports } from './import-rewriting.ts'
import { importResolverOf, type Link } from './import-targets.ts'

type Node = EnvironmentModuleNode

const SERVED_AS_CSS = new RegExp(`^(?=.*[?&](?:direct|inline-css)\\b).*${CSS_LANGS_RE.source}`)

/** Gives a module's imports their URLs, records them in the graph, and adds `import.meta.hot` and `env`. */
export function importAnalysisPlugin(config: ResolvedConfig): Plugin {
  const withNames = Boolean(config.experimental.hmrPartialAccept)

  const plugin: Plugin = {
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
        const resolver = importResolverOf(environment)
        const found = await Promise.all(analysis.imports.map((entry) => resolver.resolve(context, id, entry)))
        const files = context._addedImports
        const watched = files ? await Promise.all([...files].map((file) => resolver.watched(id, file))) : []

        // Nothing waits from here on, so no update can fall between the timestamps and the edges.
        const links = found.map((link) => link && resolver.current(link))
        const node = environment.moduleGraph.getModuleById(id)
        if (node) record(environment, node, analysis, links, watched, withNames)
        analysis.imports.forEach(([kind, specifier, [from, , start]], index) => {
          const target = links[index]?.node
          if (specifier === null) warnOfUnknownImport(context, id, code.slice(start, from), from)
          else if (resolver.preTransforms && kind === 'static' && target && target !== node) environment._warmUp(target)
        })
        const finished = rewriteImports(environment, { id, code, analysis, links, url: node?.url })
        if (context._job && !resolver.isServer && canBeDraft(environment, id, analysis)) {
          context._job.drafted = { finished, draft: { text: draftText(code, analysis), links } }
        }
        // Lines stay where they were, so the map of the earlier steps still holds.
        return finished === code ? null : { code: finished, map: null }
      },
    },
  }
  // Compile-ahead does this work for the modules that it finishes, unless the hook is wrapped.
  return withNative(plugin, ({ mode }) => (mode === 'dev' ? { kind: 'none' } : undefined))
}

function canBeDraft(environment: DevEnvironment, id: string, { imports }: ModuleAnalysis): boolean {
  if (id.includes('worker_file') || environment.depsOptimizer?.isOptimizedDepFile(id)) return false
  return imports.every(([kind]) => kind === 'static')
}

/** Apart from its caller, so that the closure holds nothing else of the job. */
function draftText(code: string, { imports }: ModuleAnalysis): DraftText {
  return { code: () => code, specifiers: imports.map(([, specifier]) => specifier!) }
}

function warnOfUnknownImport(context: ModuleContext, id: string, opening: string, position: number): void {
  if (isInNodeModules(id) || opening.includes('@vite-ignore')) return
  const advice =
    'Start it with ./ or ../ and end it with an extension, or put /* @vite-ignore */ inside the import() call.'
  context.warn(
    { code: 'DYNAMIC_IMPORT', message: `The above dynamic import cannot be analyzed by Vite. ${advice}` },
    position,
  )
}

function analyze(context: ModuleContext, id: string, code: string, withNames: boolean): ModuleAnalysis | undefined {
  const outcome = analyzeModule(id, code, withNames)
  if ('Ok' in outcome) return outcome.Ok
  const error = outcome.Err
  if (error.code !== 'PARSE_ERROR') return context.error(errorFromDiagnostic(error))
  // Tools pass other languages through the plugins too.
  if (!isJSRequest(id) && !/\b(?:import|export)\b|</.test(code)) return undefined
  const message = `Failed to parse source for import analysis because the content contains invalid JS syntax. ${error.message}.`
  const keepsJsx = /\.[jt]sx$/.test(cleanUrl(id))
  const help = keepsJsx ? 'If you use tsconfig.json, make sure to not set jsx to preserve.' : error.help
  return context.error(errorFromDiagnostic({ ...error, message, help }))
}

function record(
  environment: DevEnvironment,
  node: Node,
  { imports, acceptsSelf, acceptedExports, exports }: ModuleAnalysis,
  links: (Link | undefined)[],
  watched: Node[],
  withNames: boolean,
): void {
  const imported = new Set<Node>()
  const staticUrls = new Set<string>()
  const bindings = withNames ? new Map<string, Set<string>>() : null
  node.acceptedHmrDeps.clear()
  imports.forEach(([kind, , , names], index) => {
    const target = links[index]?.node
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
