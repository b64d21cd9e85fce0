// What the engine has to know of an environment's plugins, to tell which modules it can finish by itself.
import { type Condition, hookCondition } from '../../plugin/filter.ts'
import { nativeStepOf } from '../../plugin/native.ts'
import type { Plugin } from '../../plugin/types.ts'
import { importResolverOf } from '../../plugins/dev/import-targets.ts'
import { nativeResolveOptions } from '../../resolve/native.ts'
import type { DevEnvironment } from '../environment.ts'

type Hook = 'resolveId' | 'load' | 'transform'

const ALWAYS: Condition = { op: 'all', of: [] }
const anyWants = (plugins: Plugin[], hook: Hook): Condition => ({
  op: 'any',
  of: plugins.map((plugin) => hookCondition(plugin[hook]) ?? ALWAYS),
})

/** The options of `vivace_dev::Walk`, or nothing if every module would need JavaScript. */
export function walkRules(environment: DevEnvironment): object | undefined {
  const pipeline = pipelineRules(environment)
  return pipeline && { pipeline, routes: routeRules(environment) }
}

function stepsOf(environment: DevEnvironment, hook: Hook) {
  const plugins: Plugin[] = environment.pluginContainer.getSortedPlugins(hook)
  return plugins.map((plugin) => ({ plugin, step: nativeStepOf(plugin, environment) }))
}

function pipelineRules(environment: DevEnvironment): object | undefined {
  const { css, experimental } = environment.config
  const steps = stepsOf(environment, 'transform')
  const analysis = steps.findIndex(({ plugin, step }) => step && plugin.name === 'vite:import-analysis')
  if (analysis < 0 || experimental.hmrPartialAccept) return undefined
  const [early, late] = [steps.slice(0, analysis), steps.slice(analysis + 1).map(({ plugin }) => plugin)]
  const hooked = early.filter(({ step }) => !step).map(({ plugin }) => plugin)
  if ([...hooked, ...late].some(({ transform }) => !hookCondition(transform))) return undefined

  const parts = early.flatMap(({ step }) => (step?.kind === 'script' ? Object.entries(step.options as object) : []))
  const script = Object.fromEntries(parts)
  // Two plugins that fill the same options cannot share a parse.
  if (Object.keys(script).length < parts.length) return undefined
  const sheets = early.flatMap(({ step }) => (step?.kind === 'css' || step?.kind === 'cssPost' ? step : []))
  const compilesSheets = sheets.map(({ kind }) => kind).join() === 'css,cssPost' && !css.devSourcemap
  return {
    script,
    css: compilesSheets ? sheets[0].options : null,
    client: importResolverOf(environment).clientUrl,
    loaders: anyWants(environment.pluginContainer.getSortedPlugins('load'), 'load'),
    transformers: anyWants(hooked, 'transform'),
    lateTransformers: anyWants(late, 'transform'),
  }
}

function routeRules(environment: DevEnvironment): object {
  const steps = stepsOf(environment, 'resolveId')
  const builtIn = steps.findIndex(({ step }) => step?.kind === 'resolve')
  const hooked = steps.slice(0, builtIn).flatMap(({ plugin, step }) => (step ? [] : plugin))
  return {
    resolve: nativeResolveOptions(environment),
    aliases: steps.find(({ step }) => step?.kind === 'alias')?.step?.entries ?? [],
    resolvers: builtIn < 0 ? ALWAYS : anyWants(hooked, 'resolveId'),
  }
}
