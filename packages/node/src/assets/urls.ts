// Every URL given out here is already encoded, ready to be written into a script, a style sheet or a page.
import fs from 'node:fs'
import path from 'node:path'
import type { Environment } from '../config/environment.ts'
import type { ResolvedConfig } from '../config/types.ts'
import { fsUrl, isInside, relativePath, removeQuery, shortPath, splitPostfix } from '../paths/index.ts'
import type { PluginContext } from '../plugin/types.ts'
import { isGitLfsPointer, toDataUrl } from './inline.ts'
import { assetMarker, publicMarker } from './markers.ts'
import { checkPublicFile } from './public.ts'

export { ASSET_MARKER_RE, type MarkedFile, replaceAssetMarkers } from './markers.ts'

export type AssetContext = Pick<PluginContext, 'environment' | 'emitFile' | 'getModuleInfo'>

export interface AssetUrlOptions {
  /** Overrides `build.assetsInlineLimit`. A query in the id overrides this in turn. */
  inline?: boolean
}

const INLINE_QUERY_RE = /[?&]inline\b/
const NO_INLINE_QUERY_RE = /[?&]no-inline\b/

/** The URL of a resolved id: the dev server's, a `data:` URL, or in a build a marker followed by the id's query. */
export function fileToUrl(context: AssetContext, id: string, options: AssetUrlOptions = {}): Promise<string> {
  const { environment } = context
  return environment.config.command === 'serve' ? fileToDevUrl(environment, id) : fileToBuiltUrl(context, id, options)
}

/** The URL of a file in `publicDir`, from its decoded root-relative URL. A marker if it depends on who mentions it. */
export function publicFileToUrl(url: string, config: ResolvedConfig): string {
  const { file, postfix } = splitPostfix(url)
  if (config.command === 'serve') return withDevBase(config, encodePath(file)) + postfix
  return publicMarker(file) + postfix
}

async function fileToDevUrl(environment: Environment, id: string): Promise<string> {
  const config = environment.getTopLevelConfig()
  const publicFile = checkPublicFile(id, config)
  const { file, postfix } = splitPostfix(id)
  // A small SVG is inlined as in a build, because the two forms need different quoting in `url()`.
  if (INLINE_QUERY_RE.test(postfix) || file.endsWith('.svg')) {
    const content = await fs.promises.readFile(publicFile ?? file)
    if (shouldInline(environment, publicFile ?? file, postfix, content)) return toDataUrl(file, content)
  }
  return withDevBase(config, encodePath(publicFile ? file : devPath(config.root, file))) + postfix
}

/** The path under which the dev server serves a file, without the base and not encoded. */
export function devPath(root: string, file: string): string {
  return isInside(root, file) ? `/${shortPath(file, root)}` : fsUrl(file)
}

export function withDevBase(config: ResolvedConfig, url: string): string {
  return (config.server.origin ?? '').replace(/\/$/, '') + config.base.replace(/\/$/, '') + url
}

const emitted = new WeakMap<Environment, Map<string, string>>()

/** A rebuild emits its assets anew. */
export function forgetEmittedAssets(environment: Environment): void {
  emitted.delete(environment)
}

async function fileToBuiltUrl(context: AssetContext, id: string, options: AssetUrlOptions): Promise<string> {
  const { environment } = context
  const config = environment.getTopLevelConfig()
  const publicFile = checkPublicFile(id, config)
  const { file, postfix } = splitPostfix(id)
  if (publicFile && !INLINE_QUERY_RE.test(postfix)) return publicFileToUrl(id, config)

  // Read in line: for the small files that most assets are, the thread pool costs several times the read.
  const content = fs.readFileSync(publicFile ?? file)
  const inline = context.getModuleInfo(id)?.isEntry ? false : options.inline
  if (shouldInline(environment, file, postfix, content, inline)) {
    if (isGitLfsPointer(content)) environment.logger.warn(`Inlined file ${id} was not downloaded via Git LFS`)
    return toDataUrl(file, content)
  }

  const references = emitted.get(environment) ?? new Map<string, string>()
  emitted.set(environment, references)
  let referenceId = references.get(file)
  if (!referenceId) {
    const originalFileName = relativePath(config.root, file)
    referenceId = context.emitFile({ type: 'asset', name: path.basename(file), originalFileName, source: content })
    references.set(file, referenceId)
  }
  return assetMarker(referenceId) + removeQuery(postfix, 'no-inline')
}

function shouldInline(environment: Environment, file: string, postfix: string, content: Buffer, asked?: boolean) {
  const { command, build } = environment.config
  if (NO_INLINE_QUERY_RE.test(postfix)) return false
  if (INLINE_QUERY_RE.test(postfix) || (command === 'build' && build.lib)) return true
  if (asked !== undefined) return asked
  // A fragment names a part of a sprite, and browsers refuse to `<use>` a data URL.
  if (file.endsWith('.html') || (file.endsWith('.svg') && postfix.includes('#'))) return false
  const limit = build.assetsInlineLimit
  const decided = typeof limit === 'function' ? limit(file, content) : undefined
  return decided ?? (content.length < (typeof limit === 'function' ? 4096 : Number(limit)) && !isGitLfsPointer(content))
}

/** Square brackets stay, as browsers leave them in a path. */
export function encodePath(file: string): string {
  return file.replace(/[^[\]]+/g, encodeURI).replace(/[?#]/g, encodeURIComponent)
}
