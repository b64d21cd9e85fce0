// What the engine does by itself, as PostCSS plugins for the sheets that have to pass through PostCSS.
import path from 'node:path'
import type { AcceptedPlugin, Declaration } from 'postcss'
import { findReferences } from '../../addon/css.ts'
import { cleanUrl, isFile, normalizePath, requireDependency } from '../../paths/index.ts'
import type { CSSModulesOptions } from '../options.ts'
import { readSheet } from '../preprocessors/index.ts'
import { resolveSheet, sheetNotFound } from '../resolve.ts'
import type { BaseSheet, Job, LoadBase, SheetModule } from '../sheet.ts'
import { applyReplacements, urlReplacements } from '../urls.ts'

type PluginFactory = (options: object) => AcceptedPlugin

export function importsPlugin(job: Job, file: string): AcceptedPlugin {
  return requireDependency<PluginFactory>('postcss-import')({
    async resolve(specifier: string, folder: string, _: unknown, rule?: Pick<Declaration, 'source'>) {
      const importer = normalizePath(cleanUrl(rule?.source?.input.file ?? file))
      const resolved = await resolveSheet(job.environment, specifier, path.join(folder, '*'))
      const found = resolved && [resolved, cleanUrl(resolved)].find(isFile)
      if (found) return path.resolve(found)
      const { line = 1, column = 1 } = rule?.source?.start ?? {}
      throw sheetNotFound(job.environment, specifier, importer, rule?.source?.input.css ?? '', {
        line,
        column: column - 1,
      })
    },
    // postcss-import brings its own parser for SugarSS.
    load: (imported: string) => readSheet(job, normalizePath(imported), { keepSugar: true }),
  })
}

/** Runs last, so that it sees the addresses that other plugins add. Each counts from the file that it came from. */
export function urlsPlugin(job: Job, file: string, rewriteUrl: NonNullable<Job['rewriteUrl']>): AcceptedPlugin {
  return {
    postcssPlugin: 'vite-url-rewrite',
    async OnceExit(root) {
      const declarations: Declaration[] = []
      root.walkDecls((declaration) => {
        if (/url\(|image-set\(/i.test(declaration.value)) declarations.push(declaration)
      })
      for (const declaration of declarations) {
        const origin = declaration.source?.input.file
        if (!origin) job.environment.logger.warnOnce(NO_ORIGIN)
        const importer = origin ? normalizePath(cleanUrl(origin)) : file
        const text = `a:${declaration.value}`
        const replacements = await urlReplacements(findReferences(file, text).urls, (url) => rewriteUrl(url, importer))
        declaration.value = applyReplacements(text, replacements).slice('a:'.length)
      }
    },
  }
}

const NO_ORIGIN =
  'A PostCSS plugin did not pass the `from` option to `postcss.parse`, so the url() that it added is taken to be ' +
  'relative to the style sheet being compiled.'

/** Fills `module` as it runs. */
export function modulesPlugin(options: CSSModulesOptions, loadBase: LoadBase, module: SheetModule): AcceptedPlugin {
  const requested: Promise<BaseSheet>[] = []
  class Loader {
    async fetch(specifier: string) {
      requested.push(loadBase(specifier))
      return (await loadBase(specifier)).module.names
    }
  }
  return requireDependency<PluginFactory>('postcss-modules')({
    ...options,
    Loader,
    localsConvention: undefined,
    async getJSON(_: string, names: Record<string, string>) {
      module.names = names
      module.bases = [...new Set(await Promise.all(requested))]
    },
  })
}
