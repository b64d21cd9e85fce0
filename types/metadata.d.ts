/** The files that a chunk needs besides scripts, by their names in the output. Plugins may change the sets. */
export interface ChunkMetadata {
  importedCss: Set<string>
  importedAssets: Set<string>
}

export interface AssetMetadata extends ChunkMetadata {}

/** What a plugin can say about a module under `meta.vite`. */
export interface CustomPluginOptionsVite {
  /** The language of a module whose id does not tell, such as `ts`. */
  lang?: string
  /** Keeps this style sheet only while that export of that module is in the bundle. */
  cssScopeTo?: readonly [importerId: string, exportName: string | undefined]
}
