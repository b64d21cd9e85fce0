// Writes the results of import analysis into a module, without moving any line.
import type { ModuleAnalysis } from '../../addon/dev.ts'
import { importsLikeNode, interopDynamicSuffix, interopStatement } from '../../optimizer/interop.ts'
import type { DevEnvironment } from '../../server/environment.ts'
import { hotPath } from '../../server/transform/urls.ts'
import { importResolverOf, type Link } from './import-targets.ts'

interface AnalyzedModule {
  id: string
  /** Absent if the module is not in the graph. */
  url: string | undefined
  code: string
  analysis: ModuleAnalysis
  /** One for each of the analysis's imports, but for those that stay as they are written. */
  links: (Link | undefined)[]
}

type Edit = [start: number, end: number, text: string]

// The browser asks for these as scripts with no help.
const SCRIPT_URL_TEMPLATE = /^`[^]*\.(?:[cm]?[jt]s|[jt]sx)`$/

export function rewriteImports(environment: DevEnvironment, module: AnalyzedModule): string {
  const { id, code, analysis, links } = module
  const resolver = importResolverOf(environment)
  const isClassicWorker = id.includes('worker_file') && id.includes('type=classic')
  const edits: Edit[] = []
  let hoisted = ''
  let injectsQuery = false
  let likeNode: boolean | undefined

  analysis.imports.forEach(([kind, specifier, [from, to, start, end, attributesEnd]], index) => {
    const link = links[index]
    if (specifier === null) {
      if (resolver.isServer || SCRIPT_URL_TEMPLATE.test(code.slice(from, to))) return
      injectsQuery = true
      edits.push([from, from, '__vite__injectQuery(('], [to, to, "), 'import')"])
      return
    }
    if (!link) return
    const { node } = link
    const url = node && kind === 'accept' ? hotPath(node.url) : link.specifier
    if (link.needsInterop && kind === 'static') {
      likeNode ??= importsLikeNode(environment, id)
      const interop = interopStatement(code.slice(start, end), url, index, likeNode)
      hoisted += interop.hoisted
      edits.push([start, end, interop.inPlace])
      return
    }
    // What the server gives is a script, whatever type the attributes expect.
    const until = node ? attributesEnd : to
    edits.push([from, until, JSON.stringify(url) + (until === to ? '' : code.slice(to, until).replace(/[^\n]/g, ''))])
    if (link.needsInterop) edits.push([end, end, interopDynamicSuffix(importsLikeNode(environment, id, true))])
  })

  let prelude = ''
  const client = JSON.stringify(resolver.clientUrl)
  if (injectsQuery && !isClassicWorker) prelude += `import { injectQuery as __vite__injectQuery } from ${client};`
  if (analysis.usesHot && module.url && !resolver.isServer && !isClassicWorker) {
    const context = `__vite__createHotContext(${JSON.stringify(hotPath(module.url))})`
    prelude += `import { createHotContext as __vite__createHotContext } from ${client};import.meta.hot = ${context};`
  }
  if (analysis.usesEnv && !isClassicWorker) prelude += `import.meta.env = ${resolver.env};`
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
