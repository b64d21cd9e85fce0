// One run of the bundler over a layer's entries.
import path from 'node:path'
import { createBundle } from '../../bundler/index.ts'
import type { OutputChunk, RenderedChunk } from '../../bundler/output/types.ts'
import type { BaseEnvironment, Environment } from '../../config/environment.ts'
import { colors } from '../../log/colors.ts'
import type { Plugin } from '../../plugin/types.ts'
import { resolvingPlugins, userBundlerOptions } from '../bundler-options.ts'
import { nodeEnvOf } from '../fingerprint.ts'
import type { Layer } from '../store.ts'
import type { OptimizedDepInfo } from '../types.ts'
import { boundaryPlugin } from './boundary.ts'
import { sharedModulesPlugin } from './shared.ts'

export interface RunRequest {
  folder: string
  entries: OptimizedDepInfo[]
  earlier: Layer[]
  /** The version of the files that are not entries. */
  version: string
  /** Repeats an earlier run for the sake of its source maps, and writes nothing. */
  forMaps?: boolean
}

export interface RunResult extends Pick<Layer, 'shared' | 'maps'> {
  chunks: OutputChunk[]
  /** The names of the entry files that hold CommonJS. */
  commonjs: Set<string>
  files: string[]
}

function formatsPlugin(commonjs: Set<string>): Plugin {
  return {
    name: 'vite:dep-pre-bundle:formats',
    generateBundle(_, files) {
      for (const file of Object.values(files)) {
        const entry = file.type === 'chunk' && file.isEntry && this.getModuleInfo(file.facadeModuleId!)
        if (entry && entry.inputFormat === 'cjs') commonjs.add(file.fileName)
      }
    },
  }
}

export async function runBundler(environment: BaseEnvironment, request: RunRequest): Promise<RunResult> {
  const { config, logger } = environment
  const { folder, entries, earlier, version, forMaps } = request
  const { plugins, output: outputOptions, ...options } = await userBundlerOptions(environment)
  const commonjs = new Set<string>()
  const nodeEnv = nodeEnvOf(environment)
  const define = { ...(nodeEnv && { 'process.env.NODE_ENV': JSON.stringify(nodeEnv) }), ...options.transform?.define }
  const isNode = config.consumer === 'server' && config.ssr.target !== 'webworker'
  const bundle = await createBundle(
    {
      platform: isNode ? 'node' : 'browser',
      onLog(level, log) {
        // A dependency's style is not the user's to mend, but an import that it cannot make will fail in the browser.
        const matters = level === 'warn' && (log.plugin || log.code === 'UNRESOLVED_IMPORT')
        if (matters && !forMaps) logger.warn(colors.yellow(log.message))
      },
      ...options,
      input: Object.fromEntries(entries.map(({ file, src }) => [path.basename(file, '.js'), src!])),
      cwd: config.root,
      preserveEntrySignatures: 'strict',
      makeAbsoluteExternalsRelative: false,
      transform: { ...options.transform, define },
      plugins: [
        earlier.length > 0 && sharedModulesPlugin(earlier),
        plugins,
        boundaryPlugin(environment, Object.keys(options.moduleTypes ?? {}), folder),
        resolvingPlugins(environment),
        formatsPlugin(commonjs),
      ],
    },
    environment as Environment,
  )
  // Maps are a third of the work, and few are ever opened. But plugins need not repeat themselves, and Node reads
  // a map from the disk.
  const isWritten = outputOptions?.sourcemap ?? (plugins.length > 0 || config.consumer === 'server' || undefined)
  const maps = isWritten === undefined ? 'on-demand' : isWritten ? 'written' : 'none'
  const versions = new Map(entries.map(({ file, browserHash }) => [path.basename(file), browserHash]))
  try {
    let shared!: Layer['shared']
    const { output } = await bundle[forMaps ? 'generate' : 'write']({
      ...outputOptions,
      format: 'es',
      dir: folder,
      entryFileNames: '[name].js',
      chunkFileNames: '[name]-[hash].js',
      sourcemap: (forMaps || maps === 'written') && 'hidden',
      postFooter: ({ fileName }: RenderedChunk) =>
        `${maps === 'none' ? '// ' : `//# sourceMappingURL=${fileName}.map?`}v=${versions.get(fileName) ?? version}`,
      minifyInternalExports: true,
      shareModules: (table) => (shared = table),
    })
    return { chunks: output.filter((file) => file.type === 'chunk'), commonjs, files: bundle.watchFiles, shared, maps }
  } finally {
    await bundle.close()
  }
}
