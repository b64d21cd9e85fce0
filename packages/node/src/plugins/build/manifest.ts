// The map from sources to built files that a backend renders its tags from.
import path from 'node:path'
import type { BuildEnvironment } from '../../build/environment.ts'
import { chunksOf, omittedChunks } from '../../bundler/output/bundle.ts'
import type { OutputBundle, OutputChunk } from '../../bundler/output/types.ts'
import { perEnvironmentState } from '../../config/environment.ts'
import { relativePath } from '../../paths/index.ts'
import type { Plugin } from '../../plugin/types.ts'
import { workerEntries } from '../assets/worker-bundles.ts'

export interface ManifestChunk {
  /** The source, relative to the root. */
  src?: string
  /** The built file, relative to `outDir`. */
  file: string
  css?: string[]
  assets?: string[]
  isEntry?: boolean
  name?: string
  names?: string[]
  isDynamicEntry?: boolean
  isWorker?: boolean
  isWorkerEntry?: boolean
  /** Keys of the manifest. */
  imports?: string[]
  dynamicImports?: string[]
}

export type Manifest = Record<string, ManifestChunk>

export function sortedJson(record: Record<string, unknown>): string {
  const entries = Object.entries(record).sort(([left], [right]) => (left < right ? -1 : 1))
  return JSON.stringify(Object.fromEntries(entries), undefined, 2)
}

export function manifestPlugin(): Plugin {
  // Outputs that share a folder share a manifest.
  const stateOf = perEnvironmentState(() => new Map<string | undefined, Manifest>())
  return {
    name: 'vite:manifest',
    buildStart() {
      stateOf(this).clear()
    },
    generateBundle(options, bundle) {
      const environment = this.environment as BuildEnvironment
      const { root, build, isOutputOptionsForLegacyChunks } = environment.config
      if (!build.manifest && !environment._isHeld) return
      const manifest = stateOf(this).get(options.dir) ?? {}
      stateOf(this).set(options.dir, manifest)
      const sourceOf = ({ facadeModuleId, name }: OutputChunk) => {
        if (!facadeModuleId) return undefined
        const source = relativePath(root, facadeModuleId.replaceAll('\0', ''))
        const isLegacy =
          (options.format === 'system' || isOutputOptionsForLegacyChunks?.(options)) && !name.includes('-legacy')
        return isLegacy ? source.replace(/(?:\.[^./]*)?$/, '-legacy$&') : source
      }
      addAssets(manifest, bundle)
      addStyleEntries(manifest, bundle, sourceOf)
      addChunks(manifest, bundle, sourceOf)
      for (const { file, fileName, name } of workerEntries(this.environment)) {
        if (!bundle[fileName]) continue
        const src = relativePath(root, file)
        manifest[`_worker_${fileName}`] = { file: fileName, name, src, isWorker: true, isWorkerEntry: true }
      }
      const source = sortedJson(manifest)
      environment.manifest = JSON.parse(source)
      if (!build.manifest) return
      const fileName = typeof build.manifest === 'string' ? build.manifest : '.vite/manifest.json'
      this.emitFile({ type: 'asset', fileName, source })
    },
  }
}

type SourceOf = (chunk: OutputChunk) => string | undefined

const unnamedKey = (fileName: string) => `_${path.posix.basename(fileName)}`

function addChunks(manifest: Manifest, bundle: OutputBundle, sourceOf: SourceOf): void {
  const keys = new Map(chunksOf(bundle).map((chunk) => [chunk.fileName, sourceOf(chunk) ?? unnamedKey(chunk.fileName)]))
  const unlessEmpty = (list: string[]) => (list.length > 0 ? list : undefined)
  const keysOf = (fileNames: string[]) => unlessEmpty(fileNames.flatMap((fileName) => keys.get(fileName) ?? []))
  for (const chunk of chunksOf(bundle)) {
    manifest[keys.get(chunk.fileName)!] = {
      file: chunk.fileName,
      name: chunk.name,
      src: sourceOf(chunk),
      isEntry: chunk.isEntry || undefined,
      isDynamicEntry: chunk.isDynamicEntry || undefined,
      imports: keysOf(chunk.imports),
      dynamicImports: keysOf(chunk.dynamicImports),
      css: unlessEmpty([...(chunk.viteMetadata?.importedCss ?? [])]),
      assets: unlessEmpty([...(chunk.viteMetadata?.importedAssets ?? [])]),
    }
  }
}

/** A sheet that was made for a script has that script as its source. The script's own entry then replaces it. */
function addAssets(manifest: Manifest, bundle: OutputBundle): void {
  for (const file of Object.values(bundle)) {
    if (file.type !== 'asset' || !file.names?.length) continue
    for (const src of file.originalFileNames?.length ? file.originalFileNames : [unnamedKey(file.fileName)]) {
      if (!/\.[cm]?js$/.test(manifest[src]?.file ?? '')) manifest[src] = { file: file.fileName, src }
    }
  }
}

function addStyleEntries(manifest: Manifest, bundle: OutputBundle, sourceOf: SourceOf): void {
  for (const chunk of omittedChunks(bundle)) {
    const src = sourceOf(chunk)
    const sheets = [...(chunk.viteMetadata?.importedCss ?? [])]
    const sheet = bundle[sheets.at(-1) ?? '']
    if (!src || !chunk.isEntry || sheet?.type !== 'asset') continue
    const assets = [...(chunk.viteMetadata?.importedAssets ?? [])]
    manifest[src] = { file: sheet.fileName, name: chunk.name, names: sheet.names, src, isEntry: true }
    if (sheets.length > 1) manifest[src].css = sheets.slice(0, -1)
    if (assets.length > 0) manifest[src].assets = assets
  }
}
