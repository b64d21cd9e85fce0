import path from 'node:path'
import type { Environment } from '../../config/environment.ts'
import { codedError } from '../../log/errors.ts'
import { createPluginMeta } from '../../plugin/context.ts'
import { flattenPlugins, getHookHandler, getSortedPluginsByHook } from '../../plugin/hooks.ts'
import { hookResult } from '../../plugin/stalls.ts'
import type { InputOptions, NormalizedInputOptions, Plugin } from '../../plugin/types.ts'
import { createLogHandler, minimalContext } from './logs.ts'

const words = (text: string) => new Set(text.split(' '))

/** The keys that take effect, for the options and for each group in them. */
const SUPPORTED: Record<string, Set<string>> = {
  '': words(
    'input plugins external context cwd platform resolve transform tsconfig moduleTypes treeshake preserveEntrySignatures ' +
      'makeAbsoluteExternalsRelative shimMissingExports logLevel onLog onwarn checks optimization experimental watch output',
  ),
  resolve: words('alias conditionNames extensionAlias extensions mainFields modules symlinks'),
  treeshake: words(
    'moduleSideEffects annotations manualPureFunctions unknownGlobalSideEffects propertyReadSideEffects',
  ),
  experimental: words('lazyBarrel viteMode'),
  optimization: words('inlineConst'),
}

const FUNCTION_HOOKS = words(
  'options onLog buildStart resolveId resolveDynamicImport load transform moduleParsed buildEnd outputOptions ' +
    'renderStart renderChunk augmentChunkHash renderError generateBundle writeBundle closeBundle',
)

/** Runs the `options` hooks, which may add and remove plugins, and fills in the defaults. */
export async function resolveInputOptions(
  given: InputOptions,
  environment: Environment | undefined,
  watchMode: boolean,
): Promise<NormalizedInputOptions> {
  const meta = createPluginMeta(watchMode)
  const initial = await checkedPlugins(given)
  const log = createLogHandler(given, initial, meta, environment)
  let options: InputOptions = { ...given, plugins: [...initial] }
  for (const plugin of getSortedPluginsByHook('options', initial)) {
    const result = getHookHandler(plugin.options).call(minimalContext(plugin, log, meta, environment), options)
    options = (await hookResult(result, plugin, 'options')) || options
  }
  for (const name of unsupportedOptions(options)) {
    log('warn', {
      code: 'UNSUPPORTED_OPTION',
      message: `The bundler option "${name}" is not supported, and has no effect.`,
    })
  }
  const { input = [], context } = options
  const isGlobal = context !== undefined && /^(?!(?:this|null|true|false)$)[A-Za-z_$][\w$]*$/.test(context)
  if (context !== undefined && !isGlobal) {
    const message = `The bundler option "context" takes the name of a global, so "${context}" has no effect.`
    log('warn', { code: 'UNSUPPORTED_OPTION', message })
  }
  return {
    ...options,
    input: typeof input === 'string' ? [input] : input,
    context: isGlobal ? context : undefined,
    plugins: await checkedPlugins(options),
    cwd: path.resolve(options.cwd ?? ''),
    platform: options.platform ?? 'browser',
    shimMissingExports: options.shimMissingExports ?? false,
  }
}

async function checkedPlugins(options: InputOptions): Promise<Plugin[]> {
  const plugins = await flattenPlugins(options.plugins)
  for (const [index, plugin] of plugins.entries()) {
    if (!plugin.name) Reflect.set(plugin, 'name', `at position ${index + 1}`)
    for (const name of FUNCTION_HOOKS) {
      const hook = plugin[name as keyof Plugin] as unknown
      if (!hook || typeof getHookHandler(hook) === 'function') continue
      const message = `The "${name}" hook of the plugin "${plugin.name}" must be a function, or an object with a "handler" function.`
      throw codedError('INVALID_PLUGIN_HOOK', message, { plugin: plugin.name })
    }
  }
  return plugins
}

/** CommonJS is never shaken, which is what `treeshake.commonjs: false` asks for. */
function unsupportedOptions(options: InputOptions): string[] {
  return Object.entries(SUPPORTED).flatMap(([group, known]) => {
    const values: unknown = group ? options[group as keyof InputOptions] : options
    const entries = typeof values === 'object' ? Object.entries(values ?? {}) : []
    return entries
      .filter(([key, value]) => value !== undefined && !known.has(key) && !(key === 'commonjs' && value === false))
      .map(([key]) => (group ? `${group}.${key}` : key))
  })
}
