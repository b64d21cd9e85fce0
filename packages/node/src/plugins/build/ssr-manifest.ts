// For each module, the files that a server-rendered page has to preload if it used that module.
import path from 'node:path'
import { chunksOf } from '../../bundler/output/bundle.ts'
import type { OutputChunk } from '../../bundler/output/types.ts'
import { joinUrlSegments, relativePath } from '../../paths/index.ts'
import type { Plugin } from '../../plugin/types.ts'
import { sortedJson } from './manifest.ts'
import { filesToLoad } from './preload.ts'

export function ssrManifestPlugin(): Plugin {
  return {
    name: 'vite:ssr-manifest',
    applyToEnvironment: ({ config }) => Boolean(config.build.ssrManifest),
    generateBundle(_options, bundle) {
      const { root, base, build } = this.environment.config
      const manifest: Record<string, string[]> = {}
      const urlOf = (fileName: string) => joinUrlSegments(base, fileName)
      const chunkNamed = (name: string) => (bundle[name]?.type === 'chunk' ? (bundle[name] as OutputChunk) : undefined)
      for (const chunk of chunksOf(bundle)) {
        const { importedCss = [], importedAssets = [] } = chunk.viteMetadata ?? {}
        // The page's own tags load an entry and its sheets.
        const urls = [...(chunk.isEntry ? [] : [chunk.fileName, ...importedCss]), ...importedAssets].map(urlOf)
        for (const id of chunk.moduleIds)
          (manifest[path.isAbsolute(id) ? relativePath(root, id) : id] ??= []).push(...urls)
        for (const target of chunk.dynamicImports.flatMap((name) => chunkNamed(name) ?? [])) {
          const sheets = filesToLoad(chunk, target, chunkNamed).filter((file) => file.endsWith('.css'))
          manifest[path.posix.basename(target.fileName)] = sheets.map(urlOf)
        }
      }
      const fileName = typeof build.ssrManifest === 'string' ? build.ssrManifest : '.vite/ssr-manifest.json'
      this.emitFile({ type: 'asset', fileName, source: sortedJson(manifest) })
    },
  }
}
