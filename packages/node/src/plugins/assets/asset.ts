import fs from 'node:fs'
import { PUBLIC_URL_PROPERTY, textToExpression } from '../../assets/expression.ts'
import { ASSET_MARKER_RE, publicUrlOfKey } from '../../assets/markers.ts'
import { checkPublicFile } from '../../assets/public.ts'
import { assetIdPatterns } from '../../assets/types.ts'
import { fileToUrl, forgetEmittedAssets } from '../../assets/urls.ts'
import { urlExpression, urlInScript } from '../../build/urls.ts'
import { acceptsMinified } from '../../bundler/output/chunk-hooks.ts'
import type { OutputBundle } from '../../bundler/output/types.ts'
import { decodeText } from '../../code/read.ts'
import type { ResolvedConfig } from '../../config/types.ts'
import type { CodedError } from '../../log/errors.ts'
import { cleanUrl, hasQuery, injectQuery, isFile, removeQuery } from '../../paths/index.ts'
import type { Plugin, PluginContext, SourceDescription } from '../../plugin/types.ts'
import { renderMarkers } from './render-markers.ts'

const RAW_QUERY = /[?&]raw(?:&|$)/
const URL_QUERY = /[?&]url(?:&|#|$)/

/** Makes a module of a file that is no script: it exports the file's URL, or with `?raw` its text. */
export function assetPlugin(config: ResolvedConfig): Plugin {
  return {
    name: 'vite:asset',
    perEnvironmentStartEndDuringDev: true,
    buildStart() {
      forgetEmittedAssets(this.environment)
    },

    // Only what the resolver did not find gets here.
    resolveId: {
      filter: { id: /^\/.*[.?]/ },
      handler(id) {
        const isAsset = URL_QUERY.test(id) || RAW_QUERY.test(id) || config.assetsInclude(cleanUrl(id))
        return isAsset && checkPublicFile(id, config) ? id : undefined
      },
    },

    load: {
      // oxlint-disable-next-line no-control-regex -- a NUL starts the id of a virtual module
      filter: { id: { include: [RAW_QUERY, URL_QUERY, ...assetIdPatterns(config)], exclude: /^\0/ } },
      handler(id) {
        const file = cleanUrl(id)
        const source = checkPublicFile(id, config) ?? file
        // Left alone, a missing file is reported like any missing module, and a request for it gets a 404.
        if ((RAW_QUERY.test(id) || hasQuery(id, 'inline')) && !isFile(source)) return undefined
        if (RAW_QUERY.test(id)) return loadText(this, source)
        return URL_QUERY.test(id) || config.assetsInclude(file) ? loadUrl(this, id, file) : undefined
      },
    },

    resolveFileUrl({ fileName, chunkId, format }) {
      return urlExpression(urlInScript(this.environment, { type: 'asset', fileName }, chunkId, format))
    },

    resolveImportMeta(property, { chunkId, format }) {
      const url =
        property?.startsWith(PUBLIC_URL_PROPERTY) && publicUrlOfKey(property.slice(PUBLIC_URL_PROPERTY.length))
      if (url)
        return urlExpression(urlInScript(this.environment, { type: 'public', fileName: url.slice(1) }, chunkId, format))
    },

    renderChunk: { filter: { code: ASSET_MARKER_RE }, handler: acceptsMinified(renderMarkers) },

    generateBundle(_options, bundle) {
      dropAssetEntries(this, bundle)
      if (this.environment.config.build.emitAssets) return
      // The client's build writes the same files under the same names.
      for (const [name, { type }] of Object.entries(bundle)) {
        if (type === 'asset' && !/ssr-manifest\.json$|\.[cm]?js\.map$/.test(name)) delete bundle[name]
      }
    },
  }
}

function loadText(context: PluginContext, file: string): SourceDescription {
  context.addWatchFile(file)
  return {
    code: `export default ${JSON.stringify(rawText(context, file))}`,
    map: { mappings: '' },
    moduleType: 'js',
  }
}

/** Projects do import files as text that are none, so bytes that cannot be decoded cost only a warning. */
function rawText(context: PluginContext, file: string): string {
  const bytes = fs.readFileSync(file)
  try {
    return decodeText(file, bytes)
  } catch (error) {
    const { code, message, loc, frame } = error as CodedError
    if (code !== 'INVALID_ENCODING') throw error
    context.warn({ code, message: `${message}\n\`?raw\` gives U+FFFD for such bytes.`, id: file, loc, frame })
    return bytes.toString()
  }
}

async function loadUrl(context: PluginContext, id: string, file: string): Promise<SourceDescription> {
  const { environment } = context
  let url = await fileToUrl(context, file + removeQuery(id.slice(file.length), 'url'))
  // A changed file needs another URL, or the page would keep the picture that it has.
  const timestamp = environment.mode === 'dev' && environment.moduleGraph.getModuleById(id)?.lastHMRTimestamp
  if (timestamp && !url.startsWith('data:')) url = injectQuery(url, `t=${timestamp}`)
  return {
    code: `export default ${textToExpression(url)}`,
    map: { mappings: '' },
    moduleType: 'js',
    moduleSideEffects: false,
    meta: { 'vite:asset': true },
  }
}

/** An asset that is listed as an input is wanted as a file, and the script that exports its URL is not. */
function dropAssetEntries(context: PluginContext, bundle: OutputBundle): void {
  const chunks = Object.values(bundle).filter((file) => file.type === 'chunk')
  for (const { isEntry, moduleIds, facadeModuleId, fileName } of chunks) {
    if (!isEntry || !facadeModuleId || moduleIds.some((id) => id !== facadeModuleId)) continue
    if (!context.getModuleInfo(facadeModuleId)?.meta['vite:asset']) continue
    const isImported = chunks.some(
      (other) => other.imports.includes(fileName) || other.dynamicImports.includes(fileName),
    )
    if (!isImported) delete bundle[fileName]
  }
}
