// Walks the app's own modules to learn which packages they import, so that those can be bundled together.
import path from 'node:path'
import { createBundle } from '../../bundler/index.ts'
import type { Environment } from '../../config/environment.ts'
import { createDebugger } from '../../log/debug.ts'
import { isInNodeModules } from '../../paths/index.ts'
import type { Plugin, ResolveIdResult } from '../../plugin/types.ts'
import { importGlobPlugin } from '../../plugins/script/index.ts'
import { resolvingPlugins, userBundlerOptions } from '../bundler-options.ts'
import type { Locator } from '../locate.ts'
import type { OptimizerEnvironment } from '../optimizer.ts'
import { COMPONENT_RE, componentsPlugin } from './components.ts'
import { findScanEntries } from './entries.ts'

const SCRIPT_RE = /\.(?:[jt]sx?|[cm][jt]s)$/
/** `@/` is left to the native alias step: it is never a package, and some apps use it for every import. */
const BARE_RE = /^(?:@(?!\/)|\w(?!:))/
const NOT_FOLLOWED_RE =
  /\.(?:css|less|s[ac]ss|styl|json|svg|png|jpe?g|gif|webp|avif|woff2?|wasm)$|[?&](?:raw|url|inline)\b|^data:/

/** Imports what compile-ahead has met and not read. */
const FRONTIER = '\0vite/scan-frontier.js'

const debug = createDebugger('vite:deps')

/** The entry file of each package that the app imports, by the name that imports it. */
export async function scanImports(
  environment: OptimizerEnvironment,
  locator: Locator,
  signal: AbortSignal,
): Promise<Map<string, string>> {
  const { config } = environment
  const found = new Map<string, string>()
  const { extensions = [] } = config.optimizeDeps
  const isSource = (file: string) =>
    SCRIPT_RE.test(file) || COMPONENT_RE.test(file) || extensions.some((extension) => file.endsWith(extension))
  const entries = (await findScanEntries(environment)).filter(isSource)
  if (entries.length === 0) return found

  const answers = new Map<string, Promise<string | undefined>>()
  /** Asks the app's plugins, once for each folder. What they cannot resolve is reported when the page asks for it. */
  function ask(source: string, importer: string): Promise<string | undefined> {
    const key = `${source}\0${path.dirname(importer)}`
    const resolving = () => environment.pluginContainer.resolveId(source, importer.replace(/\?.*/, ''), { scan: true })
    if (!answers.has(key))
      answers.set(
        key,
        resolving().then(
          (at) => (at?.external ? undefined : at?.id),
          () => undefined,
        ),
      )
    return answers.get(key)!
  }

  async function follow(source: string, importer: string | undefined): Promise<ResolveIdResult> {
    if (!importer) return null
    if (signal.aborted || found.has(source) || locator.isExcluded(source)) return false
    const file = await ask(source, importer)
    if (!file || !path.isAbsolute(file)) return false
    if (!isInNodeModules(file)) return isSource(file) && file
    if (BARE_RE.test(source) && locator.isDiscoverable(source, file)) found.set(source, file)
    return false
  }

  const { plugins, output: _, ...options } = await userBundlerOptions(environment)
  // The scan's own plugins have to see every module.
  const survey = plugins.length === 0 ? await environment._walk?.firstFindings() : undefined
  const named = [...(survey?.names ?? [])].filter(([name]) => !NOT_FOLLOWED_RE.test(name) && !name.startsWith('/@'))
  const linked = await Promise.all(named.map(([name, importer]) => follow(name, importer)))
  const unread = [...(survey?.frontier ?? []), ...linked].filter((id) => typeof id === 'string' && !isInNodeModules(id))
  const isFrontier = { id: /^\0vite\/scan-frontier\.js$/ }
  const scanning: (Plugin | Plugin[])[] = [
    {
      name: 'vite:dep-scan:frontier',
      resolveId: { filter: isFrontier, handler: () => FRONTIER },
      load: { filter: isFrontier, handler: () => unread.map((id) => `import ${JSON.stringify(id)}`).join('\n') },
    },
    { name: 'vite:dep-scan:externalize', resolveId: { filter: { id: NOT_FOLLOWED_RE }, handler: () => false } },
    componentsPlugin(),
    { name: 'vite:dep-scan:resolve', resolveId: { filter: { id: [BARE_RE, /^#/] }, handler: follow } },
    resolvingPlugins(environment),
    { name: 'vite:dep-scan:fallback', resolveId: follow },
    {
      name: 'vite:dep-scan:skip',
      load: {
        filter: { id: { exclude: [SCRIPT_RE, COMPONENT_RE] } },
        // A worker's imports are found by following its file.
        handler: (id) => ({
          code: /\?(?:shared)?worker$/.test(id) ? `import ${JSON.stringify(id.split('?')[0])}` : '',
          moduleType: 'js',
        }),
      },
    },
    importGlobPlugin(environment.getTopLevelConfig()),
  ]
  const bundle = await createBundle(
    {
      ...options,
      input: [...entries.filter((entry) => !survey?.covered.has(entry)), FRONTIER],
      cwd: config.root,
      logLevel: 'silent',
      treeshake: false,
      external: [...(config.optimizeDeps.include ?? []).filter((id) => BARE_RE.test(id)), ...(survey?.covered ?? [])],
      plugins: [plugins, scanning],
    },
    environment as unknown as Environment,
  )
  // The page reports a broken file far better, and whatever lies behind it is bundled when it is asked for.
  await bundle.scan().catch((error: Error) => debug?.('the scan met an error:', error.message))
  await bundle.close()
  return found
}
