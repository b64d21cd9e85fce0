import { codedError } from '../../log/errors.ts'
import { matchesHookFilter } from '../../plugin/filter.ts'
import { describeResult, loadMeta, transformMeta } from '../../plugin/hook-meta.ts'
import { runParallel } from '../../plugin/hooks.ts'
import type {
  LoadResult,
  NormalizedInputOptions,
  Plugin,
  SourceDescription,
  TransformResult,
} from '../../plugin/types.ts'
import type { Build } from './build.ts'
import { toChange } from './maps.ts'
import { toEffects, type Call, type Change, type Reply } from './protocol.ts'

/** Runs what the engine asks for. */
export function answerCall(build: Build, call: Call, code: string): Reply | Promise<Reply> {
  switch (call.hook) {
    case 'resolveId':
      return build.resolver.answerResolveId(call)
    case 'resolveDynamicImport':
      return build.resolver.answerDynamicImport(call.specifier, call.importer ?? undefined)
    case 'load':
      return load(build, call.step, call.id)
    case 'transform':
      return transform(build, call, code)
    case 'isExternal':
      return isExternal(build.options, call)
    case 'hasSideEffects':
      return { verdict: hasSideEffects(build.options, call.id, call.external) }
    case 'moduleParsed': {
      const info = build.getModuleInfo(call.id)
      const notify = (plugin: Plugin) => build.call(plugin, 'moduleParsed', [info])
      return runParallel('moduleParsed', build.plugins, notify).then(() => ({}))
    }
  }
}

async function load(build: Build, first: number, id: string): Promise<Reply> {
  const steps = build.steps.load
  for (let step = first; step < steps.length; step++) {
    const { plugin } = steps[step]
    if (step > first && !matchesHookFilter(plugin.load, { id })) continue
    let result = build.invoke<LoadResult>(
      plugin,
      'load',
      build.contexts.forLoad(plugin, id),
      [id, loadMeta(id, build.ssrOption.ssr)],
      id,
    )
    if (result instanceof Promise) result = await result
    if (result == null) continue
    const description = typeof result === 'string' ? { code: result } : result
    if (typeof description.code !== 'string') throw invalidResult(plugin, 'load', id)
    const reply: Reply = { code: description.code, changes: [toChange(plugin, description.map, true)] }
    return adopt(build, id, description, reply)
  }
  return {}
}

async function transform(build: Build, call: Extract<Call, { hook: 'transform' }>, given: string): Promise<Reply> {
  const { id, step: first } = call
  const steps = build.steps.transform
  const changes: Change[] = []
  const reply: Reply = { next: first, changes, moduleType: call.moduleType }
  let next = first
  // The second CSS step is native only together with the first.
  for (
    ;
    next < steps.length && (next === first || !steps[next].native || steps[next].native?.kind === 'cssPost');
    next++
  ) {
    const { plugin } = steps[next]
    const { code = given, moduleType } = reply
    if (next > first && !matchesHookFilter(plugin.transform, { id, code, moduleType })) continue
    const context = build.contexts.forTransform(plugin, { id, code, given, changes })
    let result = build.invoke<TransformResult>(
      plugin,
      'transform',
      context,
      [code, id, transformMeta(code, id, moduleType!, build.ssrOption.ssr)],
      id,
    )
    if (result instanceof Promise) result = await result
    if (result == null || (result as unknown) === false) continue
    if (typeof result !== 'object' && typeof result !== 'string') throw invalidResult(plugin, 'transform', id)
    const description = describeResult(result)
    adopt(build, id, description, reply)
    const changed = description.code ?? code
    if (changed !== code || description.map) {
      reply.code = changed
      changes.push(toChange(plugin, description.map, false))
    }
  }
  reply.next = next
  return reply
}

function adopt(build: Build, id: string, description: Partial<SourceDescription>, reply: Reply): Reply {
  if (description.meta) Object.assign(build.modules.metaOf(id), description.meta)
  reply.sideEffects = toEffects(description.moduleSideEffects) ?? reply.sideEffects
  reply.moduleType = description.moduleType ?? reply.moduleType
  return reply
}

function invalidResult(plugin: Plugin, hook: string, id: string): Error {
  const message = `A "${hook}" hook must return a string, an object with a "code" string, or nothing.`
  return codedError('INVALID_PLUGIN_RESULT', message, { plugin: plugin.name, id })
}

async function isExternal(
  { external }: NormalizedInputOptions,
  call: Extract<Call, { hook: 'isExternal' }>,
): Promise<Reply> {
  const { id, importer, isResolved } = call
  return { verdict: typeof external === 'function' && Boolean(await external(id, importer ?? undefined, isResolved)) }
}

function hasSideEffects({ treeshake }: NormalizedInputOptions, id: string, external: boolean): boolean | undefined {
  const option = typeof treeshake === 'object' ? treeshake.moduleSideEffects : undefined
  if (typeof option === 'function') return option(id, external) !== false
  if (typeof option !== 'object') return undefined
  if (option.every((entry) => typeof entry === 'string')) return option.includes(id)
  return option.find((rule) => (rule.external ?? external) === external && (!rule.test || id.search(rule.test) >= 0))
    ?.sideEffects
}
