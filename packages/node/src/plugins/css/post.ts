import { textToExpression } from '../../assets/expression.ts'
import { withoutCode, withPlanHooks } from '../../bundler/output/chunk-hooks.ts'
import type { NormalizedOutputOptions } from '../../bundler/output/types.ts'
import type { ResolvedConfig } from '../../config/types.ts'
import { finishSheets } from '../../css/minify.ts'
import { hasQuery } from '../../paths/index.ts'
import { withNative } from '../../plugin/native.ts'
import type { Plugin, PluginContext, SourceDescription } from '../../plugin/types.ts'
import { storeInlineCss } from '../html/inline-proxy.ts'
import { ChunkStyles, joinedSheet } from './chunks.ts'
import { devScript } from './dev-script.ts'
import { sheetFilter, styleState } from './state.ts'

/** Turns compiled sheets into JavaScript, and in a build gathers their CSS chunk by chunk. */
export function cssPostPlugin(config: ResolvedConfig): Plugin {
  const outputs = new WeakMap<NormalizedOutputOptions, ChunkStyles>()
  const stylesOf = (context: PluginContext, options: NormalizedOutputOptions) =>
    outputs.get(options) ?? outputs.set(options, new ChunkStyles(context, options)).get(options)!

  const plugin: Plugin = {
    name: 'vite:css-post',

    transform: {
      filter: sheetFilter(),
      async handler(css, id) {
        const result = this.environment.mode === 'build' ? await bundle(this, id, css) : devScript(this, id, css)
        return result && { ...result, map: { mappings: '' }, moduleType: 'js' }
      },
    },
  }
  if (config.command === 'build' || config.isWorker) {
    Object.assign(plugin, {
      buildStart() {
        styleState(this).sheets.clear()
      },
      renderChunk: withoutCode(function (chunk, options, { chunks }) {
        return stylesOf(this, options).render(chunk, chunks)
      }),
      async generateBundle(options) {
        await stylesOf(this, options).emitSingleSheet()
      },
    } satisfies Partial<Plugin>)
    withPlanHooks(plugin, {
      omitChunk(chunk, options) {
        return stylesOf(this, options).holdsOnlyStyles(chunk)
      },
    })
  }
  return withNative(plugin, () => ({ kind: 'cssPost' }))
}

async function bundle(context: PluginContext, id: string, css: string): Promise<SourceDescription> {
  const { environment } = context
  const { sheets, scripts } = styleState(context)
  const finish = () => finishSheets(environment, [joinedSheet(context, id, css)])
  if (hasQuery(id, 'html-proxy') && hasQuery(id, 'inline-css')) {
    storeInlineCss(environment, id, hasQuery(id, 'style-attr') ? css : await finish())
    return { code: `export default ''`, moduleSideEffects: false }
  }
  if (hasQuery(id, 'inline')) {
    return { code: `export default ${textToExpression(await finish())}`, moduleSideEffects: false }
  }
  sheets.set(id, css)
  const script = scripts.get(id)
  // The rules of a module are needed only if its names are.
  const isOptional = script !== undefined || hasQuery(id, 'transform-only')
  return { code: script ?? '', moduleSideEffects: isOptional ? false : 'no-treeshake' }
}
