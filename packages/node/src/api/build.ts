import type { BuildResult, ViteBuilder } from '../build/builder.ts'
import type { InlineConfig } from '../config/types.ts'

export type { ViteBuilder } from '../build/builder.ts'
export { BuildEnvironment } from '../build/environment.ts'
export type {
  BuildEnvironmentOptions,
  BuilderOptions,
  BuildOptions,
  LibraryFormats,
  LibraryOptions,
  LicenseOptions,
  ModulePreloadOptions,
  ResolvedBuildEnvironmentOptions,
  ResolvedBuildOptions,
  ResolvedModulePreloadOptions,
  ResolveModulePreloadDependenciesFn,
  RollupCommonJSOptions,
  RollupDynamicImportVarsOptions,
  Terser,
  TerserOptions,
} from '../build/options.ts'
export type { AssetMetadata, ChunkMetadata } from '../bundler/output/types.ts'
export { esmExternalRequirePlugin } from '../plugins/build/external-require.ts'
export type { Manifest, ManifestChunk } from '../plugins/build/manifest.ts'

/** Builds the client, or the server if `build.ssr` is set. */
export async function build(inlineConfig: InlineConfig = {}): Promise<BuildResult> {
  return (await import('../build/index.ts')).build(inlineConfig)
}

/** Prepares every environment for building. With `singleEnvironment`, or if that is `null` and `builder` is not set, only one. */
export async function createBuilder(
  inlineConfig: InlineConfig = {},
  singleEnvironment: boolean | null = false,
): Promise<ViteBuilder> {
  return (await import('../build/index.ts')).createBuilder(inlineConfig, singleEnvironment)
}
