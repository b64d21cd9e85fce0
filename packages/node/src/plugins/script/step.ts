import { type Outcome, type ScriptSteps, dataOf, diagnosticsOf, scriptAddon } from '../../addon/script.ts'
import { mapInto } from '../../code/source-maps.ts'
import type { Environment } from '../../config/environment.ts'
import type { Diagnostic } from '../../log/errors.ts'
import { type FilterPattern, hookCondition } from '../../plugin/filter.ts'
import { withNative } from '../../plugin/native.ts'
import type {
  FilterExpression,
  HookFilter,
  Plugin,
  TransformPluginContext,
  TransformResult,
} from '../../plugin/types.ts'

/** A plugin whose `transform` is a part of the engine's `ScriptOptions`, fused or called from JavaScript. */
export function scriptStepPlugin(
  plugin: Omit<Plugin, 'transform'>,
  filter: HookFilter | FilterExpression[],
  describe: (environment: Environment | undefined) => object,
): Plugin {
  const compiled = new WeakMap<object, ScriptSteps>()
  const transform: Plugin['transform'] = {
    filter,
    async handler(code, id, meta) {
      // Other plugins call this hook with a context of their own making.
      const environment: Environment | undefined = this?.environment
      let steps = compiled.get(environment ?? plugin)
      steps ??= new (scriptAddon().ScriptSteps)(JSON.stringify(describe(environment)))
      compiled.set(environment ?? plugin, steps)
      const outcome = await steps.transform(id, code, meta?.moduleType ?? 'js', wantsMaps(environment)).run()
      const moduleType = dataOf<string | null>(outcome)
      const result = toHookResult(this, outcome, id, code)
      return result && { ...result, moduleType: moduleType! }
    },
  }
  return withNative({ ...plugin, transform }, (environment) => ({ kind: 'script', options: describe(environment) }))
}

function wantsMaps(environment: Environment | undefined): boolean {
  return environment?.config.command !== 'build' || Boolean(environment.config.build.sourcemap)
}

/** Reports the outcome's warnings, and gives its code unless there is none. */
export function toHookResult(
  context: TransformPluginContext,
  outcome: Outcome,
  id: string,
  source: string,
  warnings: Diagnostic[] = diagnosticsOf(outcome),
): Extract<TransformResult, object> | undefined {
  for (const { code, message, loc, frame } of warnings) {
    context.warn({ code, message, id, loc: loc ? { ...loc, file: id } : undefined, frame: frame ?? undefined })
  }
  if (outcome.code === undefined) return undefined
  return { code: outcome.code, map: outcome.map ? mapInto(outcome.map, id, source) : null }
}

export interface PlainRegex {
  source: string
  flags: string
}

/** Globs become regular expressions here, so that they mean the same to the engine as to `createFilter`. */
export function toRegexes(patterns: FilterPattern | undefined, cwd?: string): PlainRegex[] {
  type Condition = ReturnType<typeof hookCondition>
  const collect = (condition: Condition): PlainRegex[] => {
    if (condition?.op === 'regex') return [{ source: condition.source, flags: condition.flags }]
    return condition?.op === 'all' || condition?.op === 'any' ? condition.of.flatMap(collect) : []
  }
  return patterns ? collect(hookCondition({ filter: { id: [patterns].flat() } }, cwd)) : []
}
