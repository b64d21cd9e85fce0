import path from 'node:path'
import type { BaseEnvironment } from '../../config/environment.ts'
import { newVersion, stampInputs } from '../store.ts'
import type { Layer, Store } from '../store.ts'
import type { OptimizedDepInfo } from '../types.ts'
import { runBundler } from './run.ts'

/** Adds a layer with these entries to the store, fills in what is now known of them, and gives its other files. */
export async function bundleLayer(
  environment: BaseEnvironment,
  store: Store,
  entries: OptimizedDepInfo[],
): Promise<OptimizedDepInfo[]> {
  const { folder, layers } = store
  const version = newVersion()
  const result = await runBundler(environment, { folder, entries, earlier: layers, version })
  const others: OptimizedDepInfo[] = []
  for (const chunk of result.chunks) {
    const file = `${folder}/${chunk.fileName}`
    store.code.set(file, chunk.code)
    const info = entries.find((entry) => entry.file === file)
    if (!info) {
      others.push({ id: path.basename(file, '.js'), file, browserHash: version, needsInterop: false })
      continue
    }
    const isCommonjs = result.commonjs.has(chunk.fileName)
    info.needsInterop = isCommonjs || Boolean(environment.config.optimizeDeps.needsInterop?.includes(info.id))
    info.fileHash = info.browserHash
    info.exportsData = Promise.resolve({ hasModuleSyntax: !isCommonjs, exports: isCommonjs ? [] : chunk.exports })
  }
  const { shared, maps, files } = result
  layers.push({ entries: entries.map(({ id }) => id), version, shared, maps, ...stampInputs(files) })
  return others
}

/** The source map of each of a layer's files, by name. */
export async function makeMaps(environment: BaseEnvironment, store: Store, layer: Layer): Promise<Map<string, string>> {
  const { folder, layers, metadata } = store
  const entries = layer.entries.map((id) => metadata.optimized[id])
  const earlier = layers.slice(0, layers.indexOf(layer))
  const request = { folder, entries, earlier, version: layer.version, forMaps: true }
  const { chunks, shared } = await runBundler(environment, request)
  const nameOf = (fileName: string) => layer.shared.files[shared.files.indexOf(fileName)]
  return new Map(chunks.flatMap(({ fileName, map }) => (map ? [[nameOf(fileName), map.toString()]] : [])))
}
