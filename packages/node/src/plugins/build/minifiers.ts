// terser and esbuild, which the project has to install, in place of the built-in minifier.
import type { NormalizedOutputOptions } from '../../bundler/output/types.ts'
import type { Environment } from '../../config/environment.ts'
import { importFromProject } from '../../paths/index.ts'
import type { Plugin, SourceMapInput } from '../../plugin/types.ts'
import { TerserPool } from './terser-pool.ts'

interface Esbuild {
  transform(code: string, options: object): Promise<{ code: string; map: string }>
}

/** Those of the `esbuild` option that bear on minifying. */
const ESBUILD_SETTINGS =
  /^(?:minify[A-Z]|mangle|reserveProps|keepNames|drop|pure|legalComments|charset|supported|lineLimit)/

/** Legacy chunks go to terser, since esbuild cannot keep to ES5. */
function minifierFor({ config }: Environment, options: NormalizedOutputOptions) {
  return config.isOutputOptionsForLegacyChunks?.(options) ? 'terser' : config.build.minify
}

export function terserPlugin(): Plugin {
  let pool: TerserPool | undefined
  const stop = () => pool?.stop()
  return {
    name: 'vite:terser',
    applyToEnvironment: ({ config }) => config.build.minify === 'terser' || config.build.minify === 'esbuild',
    renderChunk: {
      order: 'post',
      async handler(code, _chunk, options) {
        if (minifierFor(this.environment, options) !== 'terser') return
        const { root, build } = this.environment.config
        const { maxWorkers, output, format = output, ...given } = build.terserOptions
        const isModule = options.format === 'es' && !this.environment.config.isOutputOptionsForLegacyChunks?.(options)
        pool ??= new TerserPool(root, maxWorkers)
        const result = await pool.minify(code, {
          safari10: true,
          module: isModule,
          toplevel: isModule || options.format === 'cjs',
          ...given,
          // Whoever bundles an ES library needs its annotations.
          format: { preserve_annotations: isModule && Boolean(build.lib), ...format },
          sourceMap: Boolean(options.sourcemap),
        })
        return { code: result.code, map: result.map as SourceMapInput }
      },
    },
    renderError: stop,
    closeBundle: stop,
  }
}

export function esbuildMinifyPlugin(): Plugin {
  return {
    name: 'vite:esbuild-transpile',
    applyToEnvironment: ({ config }) => config.build.minify === 'esbuild',
    renderChunk: {
      order: 'post',
      async handler(code, chunk, options) {
        if (minifierFor(this.environment, options) !== 'esbuild') return
        const { root, build, esbuild: given } = this.environment.config
        const esbuild = await importFromProject<Esbuild>('esbuild', root, 'build.minify: "esbuild"')
        const result = await esbuild.transform(code, {
          minifyIdentifiers: true,
          minifySyntax: true,
          minifyWhitespace: !(build.lib && options.format === 'es'),
          charset: 'utf8',
          legalComments: 'none',
          ...Object.fromEntries(Object.entries(given || {}).filter(([name]) => ESBUILD_SETTINGS.test(name))),
          target: build.target || undefined,
          supported: {
            'dynamic-import': true,
            'import-meta': true,
            ...(given && (given as { supported?: object }).supported),
          },
          // With a format, top-level names are shortened too.
          format: { es: 'esm', cjs: 'cjs' }[options.format as string],
          sourcefile: chunk.fileName,
          sourcemap: Boolean(options.sourcemap),
        })
        return { code: result.code, map: result.map || null }
      },
    },
  }
}
