// Runs the `transform` hooks in order. Untouched built-ins that no hook comes between, for a given module, are fused.
import { errorFromDiagnostics, formatDiagnostic } from '../../log/errors.ts'
import { toError } from '../../plugin/context.ts'
import { matchesHookFilter } from '../../plugin/filter.ts'
import { describeResult, loadMeta } from '../../plugin/hook-meta.ts'
import { getHookHandler } from '../../plugin/hooks.ts'
import { nativeStepOf } from '../../plugin/native.ts'
import type { PluginWithRequiredHook } from '../../plugin/types.ts'
import { nativeResolveOptions } from '../../resolve/native.ts'
import type { EnvironmentPluginContainer } from './container.ts'
import { ModuleContext } from './context.ts'
import type { ModuleJob } from './job.ts'
import { createStage, type Stage, type StageResult } from './stage.ts'

interface Step {
  plugin: PluginWithRequiredHook<'transform'>
  /** The plugin's part of the engine's script options, if the engine can stand in for it. */
  part: object | undefined
  /** No run of fused steps reaches from before this one, because an earlier step fills the same options. */
  startsRun: boolean
}

/** How a job gets its text when no `load` hook gave any. */
export interface FileSource {
  /** Whether the id is the file's path, so that the engine can read it. */
  isPlainPath: boolean
  read(): string
  /** Sees the file's text before the transforms do, and gives what they should see. */
  adopt(text: string): string
}

export class TransformChain {
  private readonly container: EnvironmentPluginContainer
  private readonly steps: Step[]
  private readonly stages = new Map<string, Stage>()

  constructor(container: EnvironmentPluginContainer) {
    const filled: string[] = []
    this.container = container
    this.steps = container.getSortedPlugins('transform').map((plugin) => {
      const step = nativeStepOf(plugin, container.environment)
      const part = step?.kind === 'script' ? (step.options as object) : undefined
      const startsRun = Object.keys(part ?? {}).some((key) => filled.includes(key))
      filled.push(...Object.keys(part ?? {}))
      return { plugin, part, startsRun }
    })
  }

  async run(job: ModuleJob, file?: FileSource): Promise<void> {
    const { steps } = this
    if (job.code !== undefined) job.maps.original = job.code
    let limit = steps.length
    for (let index = 0; index < steps.length;) {
      if (index >= limit) limit = steps.length
      const { plugin, part } = steps[index]
      const end = job.code === undefined || part ? this.endOfRun(job, index, limit) : index
      if (job.code === undefined && (end === index || !file!.isPlainPath)) {
        job.code = job.maps.original = file!.adopt(file!.read())
      } else if (end > index) {
        const stoppedAt = await this.runFused(job, index, end, file)
        if (stoppedAt === undefined) index = end
        else limit = stoppedAt
      } else {
        if (!part && matchesHookFilter(plugin.transform, job)) await this.callHook(plugin, job)
        index++
      }
    }
    job.code ??= job.maps.original = file!.adopt(file!.read())
  }

  private async callHook(plugin: Step['plugin'], job: ModuleJob): Promise<void> {
    const { container } = this
    const context = new ModuleContext(plugin, container, job)
    try {
      const options = { moduleType: job.moduleType, ...loadMeta(job.id, container._isServer) }
      const result = await getHookHandler(plugin.transform).call(context, job.code!, job.id, options)
      if (!result) return
      const { code, map, meta, moduleType } = describeResult(result)
      if (code != null) {
        if (code !== job.code) job.analysis = undefined
        job.code = code
        job.maps.add(map)
      }
      job.moduleType = moduleType ?? job.moduleType
      container._mergeMeta(job.id, meta)
    } catch (error) {
      throw context._describe(toError(error))
    }
  }

  /**
   * The end of the run of built-ins from `start` that no hook is known to interrupt. It is `start` if none of them
   * has anything to do.
   */
  private endOfRun(job: ModuleJob, start: number, limit: number): number {
    let end = start
    let isWanted = job.code === undefined
    for (let index = start; index < limit; index++) {
      const { plugin, part, startsRun } = this.steps[index]
      if (part ? startsRun && index > start : matchesHookFilter(plugin.transform, job)) break
      if (!part) continue
      isWanted ||= matchesHookFilter(plugin.transform, job)
      end = index + 1
    }
    return isWanted ? end : start
  }

  /**
   * Hooks that filter on the code were passed over on a guess. If one turns out to want the module, or the text that
   * was read is not the one to compile, the result is dropped and the answer is where the next try has to stop.
   */
  private async runFused(job: ModuleJob, start: number, end: number, file?: FileSource): Promise<number | undefined> {
    const { id, moduleType } = job
    const stage = this.stageFor(start, end)
    const result = await stage.run(job)
    const { source } = result
    if (job.code === undefined) {
      // Reading again gives a failure in the caller's own terms.
      job.code = job.maps.original = file!.adopt(source ?? file!.read())
      if (job.code !== source) return end
    }
    const output = { id, code: result.code ?? job.code, moduleType: result.moduleType ?? moduleType }
    for (let index = start, isCompiled = false; index < end; index++) {
      const { plugin, part } = this.steps[index]
      if (part) isCompiled = true
      else if (matchesHookFilter(plugin.transform, job)) return index
      else if (isCompiled && matchesHookFilter(plugin.transform, output)) return index
    }

    if (result.diagnostics.length > 0) this.report(job, result, start, end)
    if (result.code !== null) job.maps.add(stage.lazyMap(id, moduleType, source!))
    job.code = output.code
    job.moduleType = output.moduleType
    job.analysis = result.analysis ?? undefined
    return undefined
  }

  private report(job: ModuleJob, { diagnostics }: StageResult, start: number, end: number): void {
    const builtIns = this.steps.slice(start, end).filter(({ part }) => part)
    const { plugin } = builtIns.find((step) => matchesHookFilter(step.plugin.transform, job)) ?? builtIns[0]
    const context = new ModuleContext(plugin, this.container, job)
    if (diagnostics.some(({ severity }) => severity === 'error')) context.error(errorFromDiagnostics(diagnostics))
    for (const warning of diagnostics) context.warn(formatDiagnostic(warning))
  }

  /** The last run also analyses the imports. The analysis is wasted only if a later hook changes the code. */
  private stageFor(start: number, end: number): Stage {
    const key = `${start} ${end}`
    if (!this.stages.has(key)) {
      const { environment } = this.container
      const later = this.steps.slice(end)
      const analyzes =
        !later.some(({ part }) => part) && later.some(({ plugin }) => plugin.name === 'vite:import-analysis')
      const stage = createStage(environment.getTopLevelConfig(), {
        script: Object.assign({}, ...this.steps.slice(start, end).map(({ part }) => part)),
        analysis: analyzes ? { names: Boolean(environment.config.experimental.hmrPartialAccept) } : null,
        resolve: analyzes ? nativeResolveOptions(environment) : null,
      })
      this.stages.set(key, stage)
    }
    return this.stages.get(key)!
  }
}
