// Writes the results of import analysis into a module, without moving any line.
import type { ModuleAnalysis } from '../../addon/dev.ts'
import { importsLikeNode, interopDynamicSuffix, interopStatement } from '../../optimizer/interop.ts'
import { isInNodeModules } from '../../paths/index.ts'
import type { ModuleContext } from '../../server/container/context.ts'
import { browserUrl, hotPath } from '../../server/transform/urls.ts'
import type { ImportResolver, Target } from './import-targets.ts'

interface AnalyzedModule {
  id: string
  /** Absent if the module is not in the graph. */
  url: string | undefined
  code: string
  analysis: ModuleAnalysis
  targets: (Target | undefined)[]
  resolver: ImportResolver
  /** The statement that sets `import.meta.env`. */
  env: string
}

type Edit = [start: number, end: number, text: string]

// The browser asks for these as scripts with no help.
const SCRIPT_URL_TEMPLATE = /^`[^]*\.(?:[cm]?[jt]s|[jt]sx)`$/

export function rewriteImports(context: ModuleContext, module: AnalyzedModule): string {
  const { id, code, analysis, targets, resolver } = module
  const isClassicWorker = id.includes('worker_file') && id.includes('type=classic')
  const edits: Edit[] = []
  let hoisted = ''
  let injectsQuery = false
  let likeNode: boolean | undefined

  analysis.imports.forEach(([kind, specifier, [from, to, start, end, attributesEnd]], index) => {
    const target = targets[index]
    if (specifier === null) {
      warnOfUnknownImport(context, id, code.slice(start, from), from)
      if (resolver.isServer || SCRIPT_URL_TEMPLATE.test(code.slice(from, to))) return
      injectsQuery = true
      edits.push([from, from, '__vite__injectQuery(('], [to, to, "), 'import')"])
      return
    }
    if (!target) return
    const { node } = target
    const isBare = kind === 'accept' || resolver.isServer
    const url = !node
      ? target.url
      : isBare
        ? hotPath(kind === 'accept' ? node.url : target.url)
        : browserUrl(target.url, resolver.base, node.lastHMRTimestamp)
    if (target.needsInterop && kind === 'static') {
      likeNode ??= importsLikeNode(context.environment, id)
      const interop = interopStatement(code.slice(start, end), url, index, likeNode)
      hoisted += interop.hoisted
      edits.push([start, end, interop.inPlace])
      return
    }
    // What the server gives is a script, whatever type the attributes expect.
    const until = node ? attributesEnd : to
    edits.push([from, until, JSON.stringify(url) + (until === to ? '' : code.slice(to, until).replace(/[^\n]/g, ''))])
    if (target.needsInterop)
      edits.push([end, end, interopDynamicSuffix(importsLikeNode(context.environment, id, true))])
  })

  let prelude = ''
  const client = JSON.stringify(resolver.clientUrl)
  if (injectsQuery && !isClassicWorker) prelude += `import { injectQuery as __vite__injectQuery } from ${client};`
  if (analysis.usesHot && module.url && !resolver.isServer && !isClassicWorker) {
    const context = `__vite__createHotContext(${JSON.stringify(hotPath(module.url))})`
    prelude += `import { createHotContext as __vite__createHotContext } from ${client};import.meta.hot = ${context};`
  }
  if (analysis.usesEnv && !isClassicWorker) prelude += module.env
  const top = code.startsWith('#!') ? code.indexOf('\n') + 1 : 0
  edits.unshift([top, top, prelude + hoisted])
  return applyEdits(code, edits) + (injectsQuery && isClassicWorker ? CLASSIC_INJECT_QUERY : '')
}

/** A classic worker cannot import the client. */
const CLASSIC_INJECT_QUERY = `
function __vite__injectQuery(url, query) {
  return /^[./]/.test(url) ? String(url).replace(/\\?|(?=#|$)/, (mark) => '?' + query + (mark && '&')) : url
}`

function applyEdits(code: string, edits: Edit[]): string {
  let result = ''
  let done = 0
  // An import inside another's argument is listed after it.
  for (const [start, end, text] of edits.sort((a, b) => a[0] - b[0])) {
    if (start < done) continue
    result += code.slice(done, start) + text
    done = end
  }
  return result + code.slice(done)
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
