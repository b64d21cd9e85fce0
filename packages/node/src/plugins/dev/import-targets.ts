// Where each import of a module leads.
import path from 'node:path'
import type { ModuleImport } from '../../addon/dev.ts'
import { checkPublicFile } from '../../assets/public.ts'
import { type CodedError, codedError } from '../../log/errors.ts'
import { cleanUrl, CLIENT_PUBLIC_PATH, hasQuery, isCSSRequest, isDataUrl, isExternalUrl } from '../../paths/index.ts'
import { isFile, joinUrlSegments, relativePath, stripBase, unwrapId } from '../../paths/index.ts'
import type { PartialResolvedId } from '../../plugin/types.ts'
import { findAlias } from '../../resolve/alias.ts'
import { isBuiltin, shouldExternalize } from '../../resolve/externals.ts'
import { resolverOf } from '../../resolve/native.ts'
import type { ModuleContext } from '../../server/container/context.ts'
import type { DevEnvironment } from '../../server/environment.ts'
import type { EnvironmentModuleNode } from '../../server/graph/node.ts'
import { browserUrl, hotPath, plainUrl, urlOfId } from '../../server/transform/urls.ts'
import { envObject } from './env.ts'

/** Where an import leads. */
export interface Link {
  /** The graph's URL, or with no `node` the same as the specifier. */
  url: string
  node?: EnvironmentModuleNode
  /** What to write in the importer. */
  specifier: string
  /** The version of the module that the specifier names. */
  timestamp: number
  /** A bundled CommonJS package, which has only a default export. */
  needsInterop?: boolean
}

type Reporter = Pick<ModuleContext, 'error'>

const resolvers = new WeakMap<DevEnvironment, ImportResolver>()

export function importResolverOf(environment: DevEnvironment): ImportResolver {
  if (!resolvers.has(environment)) resolvers.set(environment, new ImportResolver(environment))
  return resolvers.get(environment)!
}

/** Resolves the imports of one environment. It holds the config's values, which are read for every import. */
export class ImportResolver {
  /** The value of `import.meta.env`, as code. */
  readonly env: string
  readonly preTransforms: boolean
  readonly base: string
  readonly clientUrl: string
  readonly isServer: boolean
  private readonly root: string
  private readonly environment: DevEnvironment

  constructor(environment: DevEnvironment) {
    const { base, root, consumer } = environment.config
    this.environment = environment
    this.base = base
    this.root = root
    this.clientUrl = joinUrlSegments(base, CLIENT_PUBLIC_PATH)
    this.isServer = consumer === 'server'
    this.env = envObject(environment)
    this.preTransforms = environment.config.dev.preTransformRequests
  }

  /** Gives nothing for an import that stays as it is written. */
  async resolve(context: Reporter, importer: string, entry: ModuleImport): Promise<Link | undefined> {
    const { environment } = this
    const [kind, specifier, [position], , found] = entry
    if (specifier === null || this.isLeftAlone(specifier, importer)) return undefined
    if (specifier[0] === '/' && !found) this.refusePublicFile(context, specifier, position)

    // A file's absolute path can start like the base, as `/app/src/a.js` does with the base `/app/`.
    const isUrl = this.base !== '/' && specifier[0] === '/' && !isFile(cleanUrl(specifier))
    const source = isUrl ? stripBase(specifier, this.base) : specifier
    const resolving = environment.pluginContainer.resolveId(source, importer, {
      kind: kind === 'static' ? 'import-statement' : kind === 'dynamic' ? 'dynamic-import' : 'hot-accept',
      found: (source === specifier && found) || undefined,
    })
    const resolved = await resolving.catch((error: CodedError) => {
      // An optional package that is broken must fail where the code can catch it, as it does in Node.
      if (this.isServer && kind === 'dynamic' && /^[@\w]/.test(source) && !error?.plugin) return null
      if (!(error instanceof Error) || error.loc) throw error
      return context.error(error, position)
    })
    if (!resolved || resolved.meta?.['vite-alias']?.noResolved) {
      // The runner may still find it, and reports it otherwise.
      return this.isServer ? undefined : this.fail(context, importer, specifier, position)
    }
    const { id } = resolved
    if (isExternalUrl(id) || isDataUrl(id) || (this.isServer && resolved.external))
      return { url: id, specifier: id, timestamp: 0 }

    const link = this.locate(resolved)
    const isBundled = environment.depsOptimizer?.isOptimizedDepFile(id)
    // Bundled files import each other's real exports.
    if (kind === 'accept' || (isBundled && specifier[0] === '.')) return link
    const needsInterop = isBundled
      ? await environment.depsOptimizer!.needsInterop(id)
      : id.startsWith('__vite-browser-external')
    return needsInterop ? { ...link, needsInterop } : link
  }

  /** Puts a resolved module into the graph. */
  locate(resolved: PartialResolvedId): Link {
    const { environment } = this
    const { moduleGraph, depsOptimizer } = environment
    const { id } = resolved
    const known = moduleGraph.idToModuleMap.get(id)?._link
    const url = known?.url ?? plainUrl(unwrapId(urlOfId(id, this.root, depsOptimizer?.isOptimizedDepFile(id) ?? false)))
    const node = moduleGraph._ensureEntry(url, resolved, false)
    if (known) return (node._link = this.current(known))
    // What only the server imports stays private, but for what its pages will link to.
    if (!environment._skipFsCheck || this.isLinkable(node.file!)) environment.safeModulePaths.add(node.file!)
    return (node._link = { url, node, specifier: this.specifierOf(url, node), timestamp: node.lastHMRTimestamp })
  }

  /** The same link, to the module's newest version. */
  current(link: Link): Link {
    const { url, node } = link
    if (!node || link.timestamp === node.lastHMRTimestamp) return link
    return { ...link, specifier: this.specifierOf(url, node), timestamp: node.lastHMRTimestamp }
  }

  /** The node for what a hook passed to `addWatchFile`. */
  async watched(importer: string, file: string): Promise<EnvironmentModuleNode> {
    const { moduleGraph, pluginContainer } = this.environment
    const resolved =
      isCSSRequest(importer) && path.isAbsolute(file) ? null : await pluginContainer.resolveId(file, importer)
    if (!resolved) return moduleGraph.createFileOnlyEntry(path.resolve(this.root, file))
    const node = moduleGraph._ensureEntry(plainUrl(urlOfId(resolved.id, this.root, false)), resolved, true)
    node.isSelfAccepting ??= false
    return node
  }

  isLeftAlone(specifier: string, importer: string): boolean {
    if (specifier[0] === '.') return false
    if (specifier === this.clientUrl || isDataUrl(specifier)) return true
    if (isExternalUrl(specifier) && !specifier.startsWith('file://')) return !this.isAliased(specifier)
    if (!this.isServer || this.isAliased(specifier)) return false
    const { environment } = this
    return (
      isBuiltin(environment.config.resolve.builtins, specifier) || shouldExternalize(environment, specifier, importer)
    )
  }

  private specifierOf(url: string, node: EnvironmentModuleNode): string {
    return this.isServer ? hotPath(url) : browserUrl(url, this.base, node.lastHMRTimestamp)
  }

  private isLinkable(file: string): boolean {
    return isCSSRequest(file) || this.environment.config.assetsInclude(file)
  }

  private isAliased(specifier: string): boolean {
    return findAlias(this.environment.config.resolve.alias, specifier) !== undefined
  }

  private refusePublicFile(context: Reporter, specifier: string, position: number): void {
    const config = this.environment.getTopLevelConfig()
    if (!checkPublicFile(specifier, config) || config.assetsInclude(cleanUrl(specifier))) return
    if (hasQuery(specifier, 'url') || hasQuery(specifier, 'raw')) return
    const advice = `Load it with a <script> or <link> tag, import "${specifier}?url" for its URL, or move it to the sources.`
    context.error(
      codedError('PUBLIC_IMPORT', `Cannot import non-asset file ${specifier} which is inside /public. ${advice}`),
      position,
    )
  }

  private fail(context: Reporter, importer: string, specifier: string, position: number): never {
    const { moduleGraph } = this.environment
    const node = moduleGraph.getModuleById(importer)
    // It runs again when a file appears.
    if (node) moduleGraph._hasResolveFailedErrorModules.add(node)
    const message = `Failed to resolve import "${specifier}" from "${relativePath(process.cwd(), importer)}". Does the file exist?`
    const help = resolverOf(this.environment).explainMiss(specifier, importer)
    return context.error(
      codedError('UNRESOLVED_IMPORT', message.endsWith(help) ? message : `${message}\n${help}`),
      position,
    )
  }
}
