// Where each import of a module leads.
import path from 'node:path'
import type { ModuleImport } from '../../addon/dev.ts'
import { checkPublicFile } from '../../assets/public.ts'
import { codedError } from '../../log/errors.ts'
import { cleanUrl, CLIENT_PUBLIC_PATH, hasQuery, isCSSRequest, isDataUrl, isExternalUrl } from '../../paths/index.ts'
import { isFile, joinUrlSegments, relativePath, stripBase, unwrapId } from '../../paths/index.ts'
import { findAlias } from '../../resolve/alias.ts'
import { isBuiltin, shouldExternalize } from '../../resolve/externals.ts'
import { resolverOf } from '../../resolve/native.ts'
import type { ModuleContext } from '../../server/container/context.ts'
import type { DevEnvironment } from '../../server/environment.ts'
import type { EnvironmentModuleNode } from '../../server/graph/node.ts'
import { plainUrl, urlOfId } from '../../server/transform/urls.ts'

export interface Target {
  /** The graph's URL, or with no `node` the specifier to write. */
  url: string
  node?: EnvironmentModuleNode
  /** A bundled CommonJS package, which has only a default export. */
  needsInterop?: boolean
}

/** Resolves the imports of one environment. It holds the config's values, which are read for every import. */
export class ImportResolver {
  readonly base: string
  readonly clientUrl: string
  readonly isServer: boolean
  private readonly root: string
  private readonly environment: DevEnvironment
  private readonly urls = new WeakMap<EnvironmentModuleNode, string>()

  constructor(environment: DevEnvironment) {
    const { base, root, consumer } = environment.config
    this.environment = environment
    this.base = base
    this.root = root
    this.clientUrl = joinUrlSegments(base, CLIENT_PUBLIC_PATH)
    this.isServer = consumer === 'server'
  }

  /** Gives nothing for an import that stays as it is written. */
  async resolve(context: ModuleContext, importer: string, entry: ModuleImport): Promise<Target | undefined> {
    const { environment } = this
    const [kind, specifier, [position], , found] = entry
    if (specifier === null || this.isLeftAlone(specifier, importer)) return undefined
    if (specifier[0] === '/' && !found) this.refusePublicFile(context, specifier, position)

    // A file's absolute path can start like the base, as `/app/src/a.js` does with the base `/app/`.
    const isUrl = this.base !== '/' && specifier[0] === '/' && !isFile(cleanUrl(specifier))
    const source = isUrl ? stripBase(specifier, this.base) : specifier
    const resolved = await environment.pluginContainer.resolveId(source, importer, {
      kind: kind === 'static' ? 'import-statement' : kind === 'dynamic' ? 'dynamic-import' : 'hot-accept',
      found: (source === specifier && found) || undefined,
    })
    if (!resolved || resolved.meta?.['vite-alias']?.noResolved) {
      // The runner may still find it, and reports it otherwise.
      return this.isServer ? undefined : this.fail(context, importer, specifier, position)
    }
    const { id } = resolved
    if (isExternalUrl(id) || isDataUrl(id) || (this.isServer && resolved.external)) return { url: id }

    const { moduleGraph, depsOptimizer } = environment
    const isBundled = depsOptimizer?.isOptimizedDepFile(id) ?? false
    const known = moduleGraph.idToModuleMap.get(id)
    const url = (known && this.urls.get(known)) ?? plainUrl(unwrapId(urlOfId(id, this.root, isBundled)))
    const node = moduleGraph._ensureEntry(url, resolved, false)
    if (!this.urls.has(node)) {
      this.urls.set(node, url)
      // What only the server imports stays private, but for what its pages will link to.
      if (!environment._skipFsCheck || this.isLinkable(node.file!)) environment.safeModulePaths.add(node.file!)
    }
    // Bundled files import each other's real exports.
    if (kind === 'accept' || (isBundled && specifier[0] === '.')) return { url, node }
    const needsInterop = isBundled ? await depsOptimizer!.needsInterop(id) : id.startsWith('__vite-browser-external')
    return { url, node, needsInterop }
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

  private isLinkable(file: string): boolean {
    return isCSSRequest(file) || this.environment.config.assetsInclude(file)
  }

  private isLeftAlone(specifier: string, importer: string): boolean {
    if (specifier[0] === '.') return false
    if (specifier === this.clientUrl || isDataUrl(specifier)) return true
    if (isExternalUrl(specifier) && !specifier.startsWith('file://')) return !this.isAliased(specifier)
    if (!this.isServer || this.isAliased(specifier)) return false
    const { environment } = this
    return (
      isBuiltin(environment.config.resolve.builtins, specifier) || shouldExternalize(environment, specifier, importer)
    )
  }

  private isAliased(specifier: string): boolean {
    return findAlias(this.environment.config.resolve.alias, specifier) !== undefined
  }

  private refusePublicFile(context: ModuleContext, specifier: string, position: number): void {
    const config = this.environment.getTopLevelConfig()
    if (!checkPublicFile(specifier, config) || config.assetsInclude(cleanUrl(specifier))) return
    if (hasQuery(specifier, 'url') || hasQuery(specifier, 'raw')) return
    const advice = `Load it with a <script> or <link> tag, import "${specifier}?url" for its URL, or move it to the sources.`
    context.error(
      codedError('PUBLIC_IMPORT', `Cannot import non-asset file ${specifier} which is inside /public. ${advice}`),
      position,
    )
  }

  private fail(context: ModuleContext, importer: string, specifier: string, position: number): never {
    const { moduleGraph } = this.environment
    const node = moduleGraph.getModuleById(importer)
    // It runs again when a file appears.
    if (node) moduleGraph._hasResolveFailedErrorModules.add(node)
    const message = `Failed to resolve import "${specifier}" from "${relativePath(process.cwd(), importer)}". Does the file exist?`
    const help = resolverOf(this.environment).explainMiss(specifier, importer)
    return context.error(codedError('UNRESOLVED_IMPORT', `${message}\n${help}`.trim()), position)
  }
}
