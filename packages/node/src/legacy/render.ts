// Lowers the legacy output's chunks, adds the polyfills of both outputs, and links them from each page.
import path from 'node:path'
import { legacyAddon } from '../addon/legacy.ts'
import { builtUrl } from '../build/urls.ts'
import { acceptsMinified } from '../bundler/output/chunk-hooks.ts'
import type { Environment } from '../config/environment.ts'
import type { Plugin } from '../plugin/types.ts'
import { importsFor } from '../plugins/build/import-map.ts'
import { LoweredChunks } from './cache.ts'
import { type BrowserVersions, lower } from './lower.ts'
import type { Options } from './options.ts'
import { isLegacyOutput } from './outputs.ts'
import { type PageUrls, pageTags, withoutModuleTags } from './page.ts'
import { type Polyfills, coreJsVersion, emitPolyfills } from './polyfills.ts'
import { legacyVersions, modernVersions } from './targets.ts'
import { assertEs5, reportBigInts } from './verify.ts'

const HELPERS_GLOBAL = '__vite_legacy_helpers'
/** What SystemJS uses. */
const LOADER_NEEDS = 'Promise.all([]).then()'

/** One output. Outputs are rendered in turn, the legacy ones first. */
interface Output {
  environment: Environment
  isLegacy: boolean
  polyfills: Set<string>
  helpers: Set<string>
  polyfillsFile?: string
}

export function renderPlugins(options: Options): Plugin[] {
  const { polyfills = true, modernPolyfills = false, renderModernChunks = true, assumptions } = options
  const shared = {
    apply: 'build',
    applyToEnvironment: ({ config }) => config.consumer === 'client',
  } satisfies Partial<Plugin>
  let cache: LoweredChunks
  let versions: BrowserVersions
  let isEs5 = false
  let output: Output | undefined
  /** What each page needs of the legacy output, kept for the modern one, which writes the page. */
  const legacyUrls = new Map<string, PageUrls>()

  async function legacyPolyfills({ helpers: names, polyfills: detected }: Output): Promise<Polyfills> {
    const helpers = legacyAddon().helperLibrary(HELPERS_GLOBAL, [...names])
    if (polyfills === true)
      for (const name of await detect(helpers + LOADER_NEEDS, 'helpers', versions)) detected.add(name)
    const additional = options.additionalLegacyPolyfills ?? []
    return {
      detected,
      listed: listOf(polyfills),
      additional,
      helpers,
      systemJs: !options.externalSystemJS,
      legacyTargets: versions,
    }
  }

  // Among the normal plugins, so that the polyfills have a name before the pages are written.
  const polyfillChunks: Plugin = {
    ...shared,
    name: 'vite:legacy-generate-polyfill-chunk',
    renderStart(outputOptions) {
      const isLegacy = isLegacyOutput(outputOptions)
      output = { environment: this.environment, isLegacy, polyfills: new Set(), helpers: new Set() }
      const { root } = this.environment.config
      versions = isLegacy ? legacyVersions(options.targets, root) : modernVersions(options.modernTargets, root)
      isEs5 = isLegacy && legacyAddon().isEs5(JSON.stringify(versions))
      cache ??= new LoweredChunks(cacheFolder(this.environment))
    },
    async generateBundle(outputOptions) {
      const current = output!
      const modern = {
        detected: current.polyfills,
        listed: listOf(modernPolyfills),
        additional: options.additionalModernPolyfills ?? [],
      }
      current.polyfillsFile = await emitPolyfills(
        this,
        outputOptions,
        current.isLegacy ? await legacyPolyfills(current) : modern,
      )
    },
  }

  const postProcess: Plugin = {
    ...shared,
    name: 'vite:legacy-post-process',
    enforce: 'post',
    renderChunk: acceptsMinified(async function (code, chunk, { sourcemap }) {
      const current = output!
      if (!current.isLegacy) {
        if (modernPolyfills === true)
          for (const name of await detect(code, chunk.fileName, versions)) current.polyfills.add(name)
        return null
      }
      const lowered = await cache.lower(code, chunk.fileName, {
        targets: versions,
        assumptions,
        system: true,
        helpers: { shared: HELPERS_GLOBAL },
        polyfilledSymbols: true,
        coreJs: polyfills === true ? coreJsVersion() : undefined,
        sourcemap: Boolean(sourcemap),
      })
      reportBigInts(this, chunk, lowered.bigInts, isEs5)
      for (const name of lowered.polyfills) current.polyfills.add(name)
      for (const name of lowered.helpers) current.helpers.add(name)
      return { code: lowered.code, map: lowered.map }
    }),
    transformIndexHtml(html, { chunk, path: page }) {
      if (!chunk || !output) return undefined
      const { environment, isLegacy, polyfillsFile } = output
      const host = { hostId: page.slice(1), hostType: 'html' } as const
      const urlOf = (fileName?: string) =>
        fileName && (builtUrl(environment, { type: 'asset', fileName }, host, toExplicitlyRelative) as string)
      if (isLegacy) {
        legacyUrls.set(page, {
          legacyPolyfills: urlOf(polyfillsFile),
          legacyEntry: urlOf(chunk.fileName),
          legacyImports: environment.config.build.chunkImportMap ? importsFor(environment, host.hostId) : undefined,
        })
        if (renderModernChunks) return undefined
      }
      const urls = { ...legacyUrls.get(page), modernPolyfills: isLegacy ? undefined : urlOf(polyfillsFile) }
      return { html: isLegacy ? withoutModuleTags(html) : html, tags: pageTags(urls, renderModernChunks) }
    },
    generateBundle: {
      order: 'post',
      async handler(_options, bundle) {
        if (!output?.isLegacy) return
        const files = Object.values(bundle)
        if (isEs5) await Promise.all(files.flatMap((file) => (file.type === 'chunk' ? assertEs5(file) : [])))
        // The modern output writes the same assets, and the pages with all their tags.
        const repeated = files.filter(
          ({ type, fileName }) => renderModernChunks && type === 'asset' && !/\.(?:map|json)$/.test(fileName),
        )
        for (const { fileName } of repeated) delete bundle[fileName]
      },
    },
    closeBundle: () => cache?.prune(),
  }
  return [polyfillChunks, postProcess]
}

/** The core-js modules that the code needs in those browsers. */
async function detect(code: string, name: string, targets: BrowserVersions): Promise<string[]> {
  return (await lower(code, name, { targets, coreJs: coreJsVersion(), onlyPolyfills: true })).polyfills
}

const listOf = (option: boolean | string[]) => (Array.isArray(option) ? option : [])

/** SystemJS takes a URL with no leading dot for the name of a package. */
const toExplicitlyRelative = (url: string) => (url.startsWith('.') ? url : `./${url}`)

function cacheFolder({ config, name }: Environment): string | undefined {
  const isOff = config.build.cache === false || config.inlineConfig.forceOptimizeDeps
  return isOff ? undefined : path.join(config.cacheDir, 'legacy', name)
}
