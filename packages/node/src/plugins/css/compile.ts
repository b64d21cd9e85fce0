import type { ResolvedConfig } from '../../config/types.ts'
import { compileSheet } from '../../css/compile.ts'
import { linkModule } from '../../css/modules/link.ts'
import { hasPostcssConfig, loadPostcssConfig } from '../../css/postcss/config.ts'
import { wantsSourcemap } from '../../css/preprocess-css.ts'
import { holdSassCompiler } from '../../css/preprocessors/sass-compiler.ts'
import { isModuleRequest } from '../../css/requests.ts'
import type { Job } from '../../css/sheet.ts'
import { codedError, formatDiagnostic } from '../../log/errors.ts'
import { cleanUrl, hasQuery, injectQuery, isCSSRequest, relativePath, removeQuery } from '../../paths/index.ts'
import { withNative } from '../../plugin/native.ts'
import type { Plugin, PluginContext } from '../../plugin/types.ts'
import { urlRewriter } from './asset-urls.ts'
import { sheetFilter, styleState } from './state.ts'

/** Compiles each sheet to plain CSS, which is what the user's plugins then see. */
export function cssPlugin(config: ResolvedConfig): Plugin {
  const holds = new Map<object, () => Promise<void>>()
  const plugin: Plugin = {
    name: 'vite:css',

    buildStart() {
      if (!holds.has(this.environment)) holds.set(this.environment, holdSassCompiler())
      // Its plugins load while other work starts. A failure is reported by the first sheet.
      if (config.css.transformer !== 'lightningcss') loadPostcssConfig(config)?.catch(() => {})
    },

    async buildEnd() {
      const release = holds.get(this.environment)
      holds.delete(this.environment)
      await release?.()
    },

    load: {
      filter: { id: /[?&]url(?:&|$)/ },
      handler(id) {
        if (!isCSSRequest(id) || !hasQuery(id, 'url')) return
        if (isModuleRequest(id) && config.css.modules !== false) {
          const message = `?url is not supported with CSS modules. (tried to import ${JSON.stringify(id)})`
          throw codedError('CSS_MODULE_URL', `${message}\nImport it with ?inline, or without a query.`)
        }
        if (this.environment.mode === 'build') return loadUrlImport(this, id)
      },
    },

    transform: {
      filter: sheetFilter(),
      async handler(source, id) {
        const { environment } = this
        const state = styleState(this)
        const sourcemap = environment.mode !== 'build' && wantsSourcemap(environment)
        const deps = new Set<string>()
        const job: Job = { environment, deps, warnings: [], sourcemap, rewriteUrl: urlRewriter(this, deps) }
        try {
          const { module, ...sheet } = await compileSheet(job, id, source)
          const standsAlone = hasQuery(id, 'inline') || hasQuery(id, 'direct')
          const linked = module && (await linkModule(config, cleanUrl(id), { ...sheet, module }, standsAlone))
          if (linked) state.scripts.set(id, linked.script)
          const { code, map } = linked ?? sheet
          if (code === source) return { code, map: null }
          return { code, map: map ?? (sourcemap ? null : { mappings: '' }) }
        } finally {
          // Also after an error, so that mending an imported file brings the sheet back.
          for (const file of deps) this.addWatchFile(file)
          state.deps.set(id, deps)
          for (const warning of job.warnings) environment.logger.warn(`[vite:css]${formatDiagnostic(warning)}`)
        }
      },
    },
  }
  return withNative(plugin, () => ({ kind: 'css', options: stepOptions(config) }))
}

/** `vivace_css::StepOptions` */
function stepOptions(config: ResolvedConfig) {
  const { modules = {}, transformer } = config.css
  const { localsConvention, ...others } = modules || {}
  const isPlainData =
    typeof localsConvention !== 'function' && Object.values(others).every((it) => !it || it === 'local')
  return {
    plain: transformer !== 'lightningcss' && !hasPostcssConfig(config),
    modules: modules !== false && isPlainData,
    convention: isPlainData ? localsConvention || undefined : undefined,
  }
}

/** The sheet is compiled like any other, but becomes a file of its own once a chunk turns out to use its URL. */
function loadUrlImport(context: PluginContext, id: string): string {
  const sheetId = injectQuery(removeQuery(id, 'url'), 'transform-only')
  const name = Buffer.from(relativePath(context.environment.config.root, id)).toString('hex')
  const marker = `__VITE_CSS_URL__${name}__()`
  styleState(context).urlImports.set(id, { marker, sheetId })
  return `import ${JSON.stringify(sheetId)};\nexport default /* @__PURE__ */ ${marker};`
}
