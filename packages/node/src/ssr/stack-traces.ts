import { findSourceMap } from 'node:module'
import path from 'node:path'
import type * as TraceMapping from '@jridgewell/trace-mapping'
import { ESModulesEvaluator } from '../../../module-runner/src/index.ts'
import { requireDependency } from '../paths/index.ts'
import type { EnvironmentModuleGraph } from '../server/graph/graph.ts'

const FRAME = /^(\s+at (?:async )?(?:.*? \()??)((?:\/|[a-z]:[/\\]|\0).*):(\d+):(\d+)(\)?)$/gim

/** Maps the frames of modules that `ssrLoadModule` ran to their sources. */
export function ssrRewriteStacktrace(stack: string, moduleGraph: EnvironmentModuleGraph): string {
  const { TraceMap, originalPositionFor } = requireDependency<typeof TraceMapping>('@jridgewell/trace-mapping')
  const { startOffset } = new ESModulesEvaluator()
  return stack.replace(FRAME, (frame, before: string, name: string, line: string, column: string, after: string) => {
    const module = moduleGraph.getModuleById(name) ?? moduleGraph.getModuleById(name.replaceAll('%20', ' '))
    const map = module?.transformResult?.map
    // With source maps turned on, Node has read the inline map and done this already.
    const isMapped = process.sourceMapsEnabled && findSourceMap(name)
    const position = { line: Number(line) - startOffset, column: Number(column) - 1 }
    if (!map?.mappings || isMapped || position.line < 1 || position.column < 0) return frame
    const original = originalPositionFor(new TraceMap(map as TraceMapping.SourceMapInput), position)
    if (original.source === null) return frame
    const source = path.resolve(path.dirname(module!.file ?? name), original.source)
    return `${before}${source}:${original.line}:${original.column + 1}${after}`
  })
}

const fixed = new WeakSet<Error>()

/** Rewrites the error's stack in place, and only once: a second pass would read source lines as generated ones. */
export function ssrFixStacktrace(error: Error, moduleGraph: EnvironmentModuleGraph): void {
  if (typeof error?.stack !== 'string' || fixed.has(error)) return
  fixed.add(error)
  const value = ssrRewriteStacktrace(error.stack, moduleGraph)
  if (!Reflect.defineProperty(error, 'stack', { value, writable: true, configurable: true }))
    Reflect.set(error, 'stack', value)
}
