import fs from 'node:fs/promises'
import { parseAst } from '../../code/parse.ts'
import type { Plugin, PluginContext, TransformPluginContext } from '../../plugin/types.ts'
import type { Build } from './build.ts'
import { minimalContext, type LogOrigin } from './logs.ts'
import { combinedMap, locateInOriginal, type Transforming } from './maps.ts'
import { toResolution } from './protocol.ts'
import type { Skip } from './resolve-hooks.ts'

const BUILD = Symbol('build')

/** The build that a context belongs to. A context of the dev server has none. */
export function buildOf(context: object): Build | undefined {
  return (context as { [BUILD]?: Build })[BUILD]
}

/** The `this` of hooks. Members are own closures, since plugins destructure, copy and keep them. */
export class Contexts {
  readonly #build: Build
  readonly #byPlugin = new Map<Plugin, PluginContext>()
  readonly #forTransforms = new Map<Plugin, TransformPluginContext>()

  constructor(build: Build) {
    this.#build = build
  }

  for(plugin: Plugin): PluginContext {
    let context = this.#byPlugin.get(plugin)
    if (!context) this.#byPlugin.set(plugin, (context = this.#create(plugin)))
    return context
  }

  // These run for each call of a hook. A plain copy whose members are then overwritten costs a tenth of a merge.

  withSkips(plugin: Plugin, skips: Skip[]): PluginContext {
    const context = { ...this.for(plugin) }
    context.resolve = this.#resolveFor(plugin, skips)
    return context
  }

  forLoad(plugin: Plugin, id: string): PluginContext {
    return this.#withOrigin({ ...this.for(plugin) }, plugin, { hook: 'load', id })
  }

  forTransform(plugin: Plugin, module: Transforming): TransformPluginContext {
    const { native } = this.#build
    const getCombinedSourcemap = () => combinedMap(native, module)
    let template = this.#forTransforms.get(plugin)
    if (!template) this.#forTransforms.set(plugin, (template = { getCombinedSourcemap, ...this.for(plugin) }))
    const context = { ...template }
    context.getCombinedSourcemap = getCombinedSourcemap
    const locate: LogOrigin['locate'] = (log, position) => locateInOriginal(native, module, log, position)
    return this.#withOrigin(context, plugin, { hook: 'transform', id: module.id, locate })
  }

  #withOrigin<Context extends PluginContext>(context: Context, plugin: Plugin, origin: LogOrigin): Context {
    const { debug, info, warn, error } = this.#logging(plugin, origin)
    context.debug = debug
    context.info = info
    context.warn = warn
    context.error = error
    return context
  }

  #logging(plugin: Plugin, origin?: LogOrigin) {
    const { log, meta, environment } = this.#build
    return minimalContext(plugin, log, meta, environment, origin)
  }

  #resolveFor(plugin: Plugin, skips: Skip[]): PluginContext['resolve'] {
    return (source, importer, options) =>
      this.#build.resolver.resolve({ plugin, source, importer: importer ?? undefined }, options ?? undefined, skips)
  }

  #create(plugin: Plugin): PluginContext {
    const build = this.#build
    const context: PluginContext = {
      ...this.#logging(plugin),
      fs,
      resolve: this.#resolveFor(plugin, []),
      async load({ resolveDependencies = false, ...resolved }) {
        build.modules.seedMeta(resolved.id, resolved.meta)
        const module = toResolution(resolved)
        await build.channel.ask({ type: 'load', module, withDependencies: resolveDependencies }).answer
        return build.getModuleInfo(resolved.id)!
      },
      parse: (code, options) => parseAst(code, options ?? undefined),
      emitFile: (file) => (file?.type === 'chunk' ? build.entries.emit(file) : build.files.emit(file)),
      getFileName: (reference) => build.files.getFileName(reference),
      getModuleInfo: (id) => build.getModuleInfo(id),
      getModuleIds: () => build.moduleIds().toSorted().values(),
      addWatchFile: (file) => build.addWatchFile(file),
      markNotCacheable() {},
    }
    return Object.assign(context, { [BUILD]: build })
  }
}
