import { codedError } from '../../log/errors.ts'
import { matchesHookFilter } from '../../plugin/filter.ts'
import { getSortedPluginsByHook } from '../../plugin/hooks.ts'
import type {
  ImportKind,
  PartialResolvedId,
  Plugin,
  PluginContextResolveOptions,
  ResolvedId,
  ResolveIdResult,
} from '../../plugin/types.ts'
import type { Build } from './build.ts'
import { fromEffects, toResolution, type Reply, type RequestKind, type ResolveCall } from './protocol.ts'

/** A plugin that asked about an import, and so is not asked about that import in turn. */
export interface Skip {
  plugin: Plugin
  source: string
  importer: string | undefined
}

/** The part of a `this.resolve` call that does not cross to the engine. */
interface Question {
  options: PluginContextResolveOptions
  skips: Skip[]
  result?: PartialResolvedId
}

const KINDS: Record<RequestKind, ImportKind> = {
  Static: 'import-statement',
  Dynamic: 'dynamic-import',
  Require: 'require-call',
}

/** The JavaScript side of resolution: `resolveId` and `resolveDynamicImport` hooks, and `this.resolve`. */
export class ResolveHooks {
  readonly #build: Build
  readonly #questions = new Map<number, Question>()

  constructor(build: Build) {
    this.#build = build
  }

  async resolve(
    asker: Skip,
    options: PluginContextResolveOptions = {},
    inherited: Skip[] = [],
  ): Promise<ResolvedId | null> {
    const { plugin, source, importer } = asker
    const sameImport = (skip: Skip) => skip.source === source && skip.importer === importer
    const skipSelf = options.skipSelf ?? true
    // The question has come round through other plugins, and asking it again would never end.
    if (skipSelf && inherited.some((skip) => skip.plugin === plugin && sameImport(skip))) return null
    const question: Question = { options, skips: skipSelf ? [...inherited, asker] : inherited }
    const skipped = question.skips.filter(sameImport).map((skip) => skip.plugin)
    const { id, answer } = this.#build.channel.ask({
      type: 'resolve',
      specifier: source,
      importer,
      kind: options.kind === 'require-call' ? 'Require' : options.kind === 'dynamic-import' ? 'Dynamic' : 'Static',
      isEntry: options.isEntry ?? false,
      skip: this.#build.steps.resolveId.flatMap((step, index) => (skipped.includes(step.plugin) ? index : [])),
    })
    this.#questions.set(id, question)
    const resolved = await answer.finally(() => this.#questions.delete(id))
    if (!resolved) return null
    return {
      id: resolved.id!,
      external: resolved.external === 'absolute' ? 'absolute' : Boolean(resolved.external),
      moduleSideEffects: fromEffects(resolved.sideEffects),
      meta: question.result?.meta ?? {},
      attributes: options.attributes ?? {},
      ...(question.result?.packageJsonPath && { packageJsonPath: question.result.packageJsonPath }),
    }
  }

  async answerResolveId(call: ResolveCall): Promise<Reply> {
    const build = this.#build
    const steps = build.steps.resolveId
    const { specifier: source, isEntry } = call
    const importer = call.importer ?? undefined
    const question = call.request === null ? undefined : this.#questions.get(call.request)
    const skips = [
      ...(question?.skips ?? []),
      ...call.skip.map((step) => ({ plugin: steps[step].plugin, source, importer })),
    ]
    const {
      kind = KINDS[call.kind],
      custom,
      attributes = call.attributes.length > 0 ? Object.fromEntries(call.attributes) : {},
    } = question?.options ?? {}
    let next = call.step
    for (; next < steps.length && !steps[next].native; next++) {
      const { plugin } = steps[next]
      if (
        next > call.step &&
        (call.skip.includes(next) || !matchesHookFilter(plugin.resolveId, { id: source, importer }))
      ) {
        continue
      }
      const context = skips.length > 0 ? build.contexts.withSkips(plugin, skips) : build.contextFor(plugin)
      const options = { isEntry, kind, custom, attributes, ...build.ssrOption }
      let result = build.invoke<ResolveIdResult>(plugin, 'resolveId', context, [source, importer, options])
      if (result instanceof Promise) result = await result
      if (result != null) return this.#accept(result, plugin, question)
    }
    return { next }
  }

  async answerDynamicImport(source: string, importer: string | undefined): Promise<Reply> {
    for (const plugin of getSortedPluginsByHook('resolveDynamicImport', this.#build.plugins)) {
      const result = await this.#build.call<ResolveIdResult>(plugin, 'resolveDynamicImport', [source, importer])
      if (result != null) return this.#accept(result, plugin)
    }
    return {}
  }

  #accept(result: string | false | PartialResolvedId, plugin: Plugin, question?: Question): Reply {
    if (result === false) return { resolved: {} }
    const resolved = typeof result === 'string' ? { id: result } : result
    if (typeof resolved.id !== 'string') {
      const message = 'A "resolveId" hook must return a string, an object with an "id", false or nothing.'
      throw codedError('INVALID_PLUGIN_RESULT', message, { plugin: plugin.name })
    }
    if (question) question.result = resolved
    else this.#build.modules.seedMeta(resolved.id, resolved.meta)
    return { resolved: toResolution(resolved) }
  }
}
