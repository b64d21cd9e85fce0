import { bundlerScriptOptions } from '../../code/options.ts'
import type { Environment } from '../../config/environment.ts'
import { codedError } from '../../log/errors.ts'
import { normalizePath } from '../../paths/index.ts'
import { hookCondition } from '../../plugin/filter.ts'
import { getSortedPluginsByHook } from '../../plugin/hooks.ts'
import { nativeStepOf, type NativeStep } from '../../plugin/native.ts'
import type { ExternalOption, NormalizedInputOptions, Plugin, PluginWithRequiredHook } from '../../plugin/types.ts'

type ModuleHook = 'resolveId' | 'load' | 'transform'

/** One plugin's part in one hook. Without `native`, the plugin's JavaScript is called. */
export interface Step<Hook extends ModuleHook> {
  plugin: PluginWithRequiredHook<Hook>
  native?: NativeStep
}

export type Steps = { [Hook in ModuleHook]: Step<Hook>[] }

/** The hook in which each kind of native step runs. In the others, the engine has the plugin's work built in. */
const HOOK_OF_STEP: Record<NativeStep['kind'], ModuleHook | undefined> = {
  alias: 'resolveId',
  resolve: 'resolveId',
  script: 'transform',
  css: 'transform',
  cssPost: 'transform',
  none: undefined,
}

/** Their code filters look for syntax that compiling TypeScript or JSX does not create. */
const FILTERS_ON_SOURCE = new Set([
  'vite:worker',
  'vite:worker-import-meta-url',
  'vite:asset-import-meta-url',
  'vite:dynamic-import-vars',
  'vite:import-glob',
  'vite:build-import-analysis',
  'builtin:vite-dynamic-import-vars',
  'builtin:vite-import-glob',
])

const MODULE_TYPES = {
  '.js': 'js',
  '.mjs': 'js',
  '.cjs': 'js',
  '.jsx': 'jsx',
  '.ts': 'ts',
  '.mts': 'ts',
  '.cts': 'ts',
  '.tsx': 'tsx',
  '.json': 'json',
}

export function planSteps(plugins: Plugin[], environment: Environment | undefined): Steps {
  const natives = new Map(plugins.map((plugin) => [plugin, nativeStepOf(plugin, environment)]))
  const stepsOf = <Hook extends ModuleHook>(hook: Hook): Step<Hook>[] =>
    getSortedPluginsByHook(hook, plugins).flatMap((plugin) => {
      const native = natives.get(plugin)
      if (native && HOOK_OF_STEP[native.kind] === hook) return [{ plugin, native }]
      return !native || native.kind.startsWith('css') ? [{ plugin }] : []
    })
  return { resolveId: stepsOf('resolveId'), load: stepsOf('load'), transform: stepsOf('transform') }
}

/** `vivace_bundle::scan::ScanOptions`, but for `compile` and `watch`. */
export function nativeScanOptions(options: NormalizedInputOptions, steps: Steps): object {
  const describe = <Hook extends ModuleHook>(hook: Hook) =>
    (steps[hook] as Step<Hook>[]).map(({ plugin, native }) => ({
      kind: 'js',
      ...native,
      filter: hookCondition(plugin[hook]),
      builtin: FILTERS_ON_SOURCE.has(plugin.name),
    }))
  const { makeAbsoluteExternalsRelative: relativeExternals, treeshake, plugins } = options
  const moduleTypes = Object.entries({ ...MODULE_TYPES, ...options.moduleTypes })
  return {
    cwd: normalizePath(options.cwd),
    resolveSteps: describe('resolveId'),
    loadSteps: describe('load'),
    transformSteps: describe('transform'),
    resolve: defaultResolveOptions(options),
    script: bundlerScriptOptions(options),
    node: options.platform === 'node',
    external: nativeExternal(options.external),
    relativeExternals: typeof relativeExternals === 'boolean' ? relativeExternals : undefined,
    sideEffects: defaultSideEffects(options),
    moduleTypes: Object.fromEntries(moduleTypes.map(([extension, type]) => [extension.replace(/^\.?/, '.'), type])),
    skipUnusedReexports: treeshake !== false && options.experimental?.lazyBarrel !== false,
    hasDynamicImportHook: plugins.some((plugin) => plugin.resolveDynamicImport),
    hasParsedHook: plugins.some((plugin) => plugin.moduleParsed),
  }
}

function nativeExternal(external: ExternalOption | undefined): unknown {
  if (typeof external === 'function') return 'function'
  const patterns = [external || []].flat()
  const regexes = patterns.filter((pattern) => typeof pattern !== 'string')
  const ids = patterns.filter((pattern) => typeof pattern === 'string')
  const matching = regexes.map(({ source, flags }) => ({ op: 'regex', field: 'id', source, flags }))
  return { matching: { op: 'any', of: [{ op: 'among', ids }, ...matching] } }
}

function defaultSideEffects({ treeshake }: NormalizedInputOptions): object | undefined {
  const option = (typeof treeshake === 'object' ? treeshake.moduleSideEffects : undefined) ?? true
  if (typeof option === 'boolean') return { internal: option, external: option }
  if (option === 'no-external') return { internal: true, external: false }
  if (typeof option === 'function' || Array.isArray(option)) return undefined
  throw codedError(
    'INVALID_OPTION',
    '"treeshake.moduleSideEffects" takes a boolean, "no-external", an array or a function.',
  )
}

function defaultResolveOptions({ cwd, platform, resolve = {}, tsconfig }: NormalizedInputOptions): object {
  const aliases = Object.entries(resolve.alias ?? {})
  return {
    root: normalizePath(cwd),
    alias: aliases.flatMap(([find, target]) => (target ? { find, replacement: [target].flat()[0] } : [])),
    mainFields:
      resolve.mainFields ?? { browser: ['browser', 'module'], node: ['main', 'module'], neutral: [] }[platform],
    conditions: resolve.conditionNames ?? (platform === 'neutral' ? [] : [platform]),
    extensions: resolve.extensions,
    preserveSymlinks: resolve.symlinks === false,
    tsconfigPaths: Boolean(tsconfig),
    tsconfig: typeof tsconfig === 'string' ? tsconfig : undefined,
  }
}

export function nativeCompileOptions(options: NormalizedInputOptions): object {
  return { treeshake: nativeTreeshake(options), context: options.context }
}

function nativeTreeshake({ treeshake }: NormalizedInputOptions): object {
  const options = typeof treeshake === 'object' ? treeshake : {}
  return {
    disabled: treeshake === false,
    ignoreAnnotations: options.annotations === false,
    manualPureFunctions: options.manualPureFunctions ?? [],
    purePropertyReads: options.propertyReadSideEffects === false,
    pureUnknownGlobals: options.unknownGlobalSideEffects === false,
  }
}
