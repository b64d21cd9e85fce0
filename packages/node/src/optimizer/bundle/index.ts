import path from 'node:path'
import { createBundle } from '../../bundler/index.ts'
import type { RenderedChunk } from '../../bundler/output/types.ts'
import type { BaseEnvironment, Environment } from '../../config/environment.ts'
import { colors } from '../../log/colors.ts'
import type { Plugin } from '../../plugin/types.ts'
import { resolvingPlugins, userBundlerOptions } from '../bundler-options.ts'
import { nodeEnvOf } from '../fingerprint.ts'
import { createLayer, newVersion } from '../store.ts'
import type { Layer, Store } from '../store.ts'
import type { OptimizedDepInfo } from '../types.ts'
import { boundaryPlugin } from './boundary.ts'
import { sharedModulesPlugin } from './shared.ts'

/** Adds a layer with these entries to the store, fills in what is now known of them, and gives its other files. */
export async function bundleLayer(
  environment: BaseEnvironment,
  store: Store,
  entries: OptimizedDepInfo[],
): Promise<OptimizedDepInfo[]> {
  const { config, logger } = environment
  const { plugins, output: outputOptions, ...options } = await userBundlerOptions(environment)
  const byFileName = new Map(entries.map((info) => [path.basename(info.file), info]))
  const commonjs = new Set<string>()
  const formats: Plugin = {
    name: 'vite:dep-pre-bundle:formats',
    generateBundle(_, files) {
      for (const fileName of byFileName.keys()) {
        const { facadeModuleId } = files[fileName] as RenderedChunk
        if (this.getModuleInfo(facadeModuleId!)?.inputFormat === 'cjs') commonjs.add(fileName)
      }
    },
  }
  const nodeEnv = nodeEnvOf(environment)
  const define = { ...(nodeEnv && { 'process.env.NODE_ENV': JSON.stringify(nodeEnv) }), ...options.transform?.define }
  const isNode = config.consumer === 'server' && config.ssr.target !== 'webworker'
  const bundle = await createBundle(
    {
      platform: isNode ? 'node' : 'browser',
      onLog(level, log) {
        // A dependency's style is not the user's to mend, but an import that it cannot make will fail in the browser.
        if (level === 'warn' && (log.plugin || log.code === 'UNRESOLVED_IMPORT'))
          logger.warn(colors.yellow(log.message))
      },
      ...options,
      input: Object.fromEntries(entries.map(({ file, src }) => [path.basename(file, '.js'), src!])),
      cwd: config.root,
      preserveEntrySignatures: 'strict',
      makeAbsoluteExternalsRelative: false,
      transform: { ...options.transform, define },
      plugins: [
        store.layers.length > 0 && sharedModulesPlugin(store.layers),
        plugins,
        boundaryPlugin(environment, Object.keys(options.moduleTypes ?? {}), store.folder),
        resolvingPlugins(environment),
        formats,
      ],
    },
    environment as Environment,
  )
  try {
    const layerVersion = newVersion()
    const versionOf = (fileName: string) => byFileName.get(fileName)?.browserHash ?? layerVersion
    const hasMaps = outputOptions?.sourcemap !== false
    let shared!: Layer['shared']
    const { output } = await bundle.write({
      ...outputOptions,
      format: 'es',
      dir: store.folder,
      entryFileNames: '[name].js',
      chunkFileNames: '[name]-[hash].js',
      sourcemap: hasMaps && 'hidden',
      postFooter: ({ fileName }: RenderedChunk) =>
        `${hasMaps ? `//# sourceMappingURL=${fileName}.map?` : '// '}v=${versionOf(fileName)}`,
      minifyInternalExports: true,
      shareModules: (table) => (shared = table),
    })
    const chunks: OptimizedDepInfo[] = []
    for (const chunk of output) {
      if (chunk.type !== 'chunk') continue
      const file = `${store.folder}/${chunk.fileName}`
      store.code.set(file, chunk.code)
      const info = byFileName.get(chunk.fileName)
      if (!info) {
        chunks.push({ id: path.basename(file, '.js'), file, browserHash: layerVersion, needsInterop: false })
        continue
      }
      const isCommonjs = commonjs.has(chunk.fileName)
      info.needsInterop = isCommonjs || Boolean(config.optimizeDeps.needsInterop?.includes(info.id))
      info.fileHash = info.browserHash
      info.exportsData = Promise.resolve({ hasModuleSyntax: !isCommonjs, exports: isCommonjs ? [] : chunk.exports })
    }
    store.layers.push(createLayer(bundle.watchFiles, shared))
    return chunks
  } finally {
    await bundle.close()
  }
}
