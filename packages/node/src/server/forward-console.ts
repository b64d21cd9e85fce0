// Prints what browsers log and throw, with the places in their stacks mapped back to the sources.
import path from 'node:path'
import type * as traceMapping from '@jridgewell/trace-mapping'
import { colors } from '../log/colors.ts'
import { codeFrame } from '../log/errors.ts'
import { isInNodeModules, relativePath, requireDependency, stripBase } from '../paths/index.ts'
import type { DevEnvironment } from './environment.ts'
import type { PackDelivery } from './packs/delivery.ts'

// `at name (url:1:2)` and `at url:1:2` in V8, `name@url:1:2` elsewhere.
const FRAME = /^\s*(?:at (?:async )?(?:(.*?) \()?|(.*?)@)https?:\/\/[^/]+(\/.*):(\d+):(\d+)\)?$/

export function forwardConsole(environment: DevEnvironment, packs: PackDelivery): void {
  const { logger } = environment
  environment.hot.on('vite:forward-console', async (payload) => {
    if (payload.type === 'log') {
      const { level, message } = payload.data
      const method = level === 'error' || level === 'warn' ? level : 'info'
      return logger[method](colors.dim(`[console.${level}] `) + message, { timestamp: true })
    }
    const { name, message, stack = '' } = payload.data
    const title = `[${payload.type === 'error' ? 'Unhandled error' : 'Unhandled rejection'}] ${colors.bold(name)}: ${message}`
    logger.error([colors.red(title), ...(await mapStack(environment, packs, stack)), ''].join('\n'), {
      timestamp: true,
    })
  })
}

async function mapStack(environment: DevEnvironment, packs: PackDelivery, stack: string): Promise<string[]> {
  const { config, moduleGraph, depsOptimizer } = environment
  const bundledMaps = new Map<string, string | undefined>()
  for (const text of stack.split('\n')) {
    const url = stripBase(FRAME.exec(text)?.[3] ?? '', config.base)
    if (!depsOptimizer?.isOptimizedDepUrl(url) || bundledMaps.has(url)) continue
    bundledMaps.set(url, await depsOptimizer.readBundledMap(url.replace(/(?=\?)|$/, '.map')))
  }
  const tracing = requireDependency<typeof traceMapping>('@jridgewell/trace-mapping')
  let hasFrame = false
  return stack.split('\n').flatMap((text) => {
    const [, v8Name, otherName, requested, ...numbers] = FRAME.exec(text) ?? []
    if (!requested) return []
    const url = stripBase(requested, config.base)
    const node = moduleGraph._nodeAt(url)
    const map = packs.mapOf(url) ?? bundledMaps.get(url) ?? node?.transformResult?.map
    const generated = { line: Number(numbers[0]), column: Number(numbers[1]) - 1 }
    const traced = map && (typeof map === 'string' || map.mappings) ? new tracing.AnyMap(map as string) : undefined
    const found = traced && tracing.originalPositionFor(traced, generated)
    const place = found?.source ? found : generated

    let file = node?.file ?? url
    if (found?.source)
      file = node
        ? path.resolve(path.dirname(file), found.source)
        : (moduleGraph._nodeAt(stripBase(found.source, config.base))?.file ?? found.source)
    const where = `${path.isAbsolute(file) ? relativePath(config.root, file) : file}:${place.line}:${place.column}`
    const lines = [` > ${[v8Name ?? otherName, where].filter(Boolean).join(' ')}`]
    const source =
      found?.source && !hasFrame && !isInNodeModules(file) && tracing.sourceContentFor(traced!, found.source)
    if (source) lines.push(codeFrame(source, place).replace(/^/gm, '    '))
    hasFrame ||= Boolean(source)
    return lines
  })
}
