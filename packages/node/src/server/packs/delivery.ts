// Decides whether a module goes to the browser as it is or in a pack, and answers for those that are packed.
import type { IncomingMessage, ServerResponse } from 'node:http'
import { SCRIPT, UPDATE_QUERY } from '../../../../client/src/packs/definition.ts'
import { cleanUrl, joinUrlSegments, removeQuery } from '../../paths/index.ts'
import { importResolverOf } from '../../plugins/dev/import-targets.ts'
import { Walk } from '../ahead/walk.ts'
import type { DevEnvironment } from '../environment.ts'
import type { EnvironmentModuleNode as Node } from '../graph/node.ts'
import { IMMUTABLE, send, sendStatus, withInlineMap } from '../http/send.ts'
import { browserUrl, timestampOf } from '../transform/urls.ts'
import type { TransformResult } from '../types.ts'
import { exportsOf, findMissingExport, type Order, orderOf } from './link.ts'
import { type Closure, type Collected, type PackedModule, PackedModules } from './modules.ts'
import { hasLargeGraph, hasManySources } from './size.ts'
import { PackStore, registryFile } from './store.ts'
import { type Entry, facadeText, failingFacadeText, type Frame, nativeImportText } from './text.ts'
import { packMap, packText, stepText } from './text.ts'

const SCRIPT_DESTINATIONS = new Set(['script', 'worker', 'sharedworker', 'serviceworker'])

/** The last answer for a module's URL, with all that it depends on. */
interface Facade {
  url: string
  text: string
  files: string[]
  nodes: Node[]
  results: (TransformResult | null)[]
  plainCount: number
}

export class PackDelivery {
  /** Starts the URLs of packs, less the base. */
  readonly prefix = '/@vite/packs/'
  private readonly environment: DevEnvironment
  private readonly modules: PackedModules
  private readonly facades = new WeakMap<Node, Facade>()
  private made: { frame: Frame; store: PackStore } | undefined
  /** Once it is known, it never changes: a module has one instance only if every request for it is answered alike. */
  private isOn: boolean | Promise<boolean> | undefined

  constructor(environment: DevEnvironment) {
    const { server, mode, dev } = environment.config
    this.environment = environment
    this.modules = new PackedModules(environment)
    // Test runners mock a module by intercepting its request, and without pre-transforms no graph is known ahead.
    const isOpen = server.packs === 'auto' && mode !== 'test' && dev.preTransformRequests
    this.isOn = isOpen ? undefined : server.packs === 'always'
    const { preTransformRequests, moduleRunnerTransform } = dev
    if (this.isOn !== false && preTransformRequests && !moduleRunnerTransform) environment._walk = new Walk(environment)
  }

  /** Only a browser's module loader gets facades. A classic script, `fetch` or another tool gets the module's code. */
  mayPack({ headers }: IncomingMessage, node: Node): boolean {
    if (this.isOn === false || !this.modules.isEligible(node)) return false
    return headers['sec-fetch-mode'] === 'cors' && SCRIPT_DESTINATIONS.has(headers['sec-fetch-dest'] as string)
  }

  /** Tells a hot update's request for changed definitions from an ordinary one. */
  readRequest(url: string): { request: string; isUpdate: boolean } {
    const request = url.includes(UPDATE_QUERY) ? removeQuery(url, UPDATE_QUERY) : url
    return { request, isUpdate: request !== url }
  }

  /** Does the work for the entries before they are asked for. A request reports any failure. */
  prepare(finding: Promise<Node[]>): void {
    const prepareAll = async () => {
      const entries = (await finding).filter((node) => this.modules.isEligible(node))
      if (entries.length === 0 || !(await this.decide(entries))) return
      for (const node of entries) await this.facadeOf(node, browserUrl(node.url, this.environment.config.base))
    }
    prepareAll().catch(() => {})
  }

  /** The code to send for a module, or nothing if that is the module's own. */
  async answer(node: Node, request: string, isUpdate: boolean): Promise<string | undefined> {
    if (!(await this.decide([node]))) return undefined
    const timestamp = timestampOf(request)
    const url = browserUrl(node.url, this.environment.config.base, timestamp)
    if (isUpdate) return this.update(node, url, timestamp)
    const text = await this.facadeOf(node, url)
    if (text === undefined) this.modules.plain.add(node)
    return text
  }

  serveFile(req: IncomingMessage, res: ServerResponse): void {
    const { headers } = this.environment.config.server
    const name = cleanUrl(req.url!).slice(this.prefix.length)
    const isMap = name.endsWith('.map')
    const text = isMap ? this.store.mapOf(name.slice(0, -'.map'.length)) : this.store.textOf(name)
    if (!text) return sendStatus(res, 404)
    // Sources can differ where the code made from them does not.
    send(
      req,
      res,
      text,
      isMap ? 'json' : 'js',
      isMap ? { headers } : { headers, etag: `"${name}"`, cacheControl: IMMUTABLE },
    )
  }

  /** The source map, as JSON, if the URL is a pack's. */
  mapOf(url: string): string | undefined {
    return url.startsWith(this.prefix) ? this.store.mapOf(url.slice(this.prefix.length)) : undefined
  }

  private get frame(): Frame {
    return this.make().frame
  }

  private get store(): PackStore {
    return this.make().store
  }

  /** Not before it is needed, since plugins may still add to the environment's variables. */
  private make(): { frame: Frame; store: PackStore } {
    if (this.made) return this.made
    const { clientUrl, env } = importResolverOf(this.environment)
    const frame = { registry: this.urlOf(registryFile().name), clientUrl, env }
    return (this.made = { frame, store: new PackStore(frame) })
  }

  private decide(entries: Node[]): boolean | Promise<boolean> {
    const { environment } = this
    const measure = async () => {
      const filling = Promise.all(entries.map((node) => this.modules.collect(node)))
      this.isOn = await hasLargeGraph(environment, filling)
      if (!this.isOn) environment._walk?.close()
      return this.isOn
    }
    return (this.isOn ??= hasManySources(environment) || measure())
  }

  private async facadeOf(node: Node, url: string): Promise<string | undefined> {
    const known = () => this.knownFacade(node, url)
    const collected = known() === undefined && (await this.modules.collect(node))
    // Another request may have made it meanwhile.
    return known() ?? (collected ? this.makeFacade(node, url, collected) : undefined)
  }

  private knownFacade(node: Node, url: string): string | undefined {
    const facade = this.facades.get(node)
    if (facade?.url !== url || facade.plainCount !== this.modules.plain.size) return undefined
    const { nodes, results, files, text } = facade
    const isCurrent = nodes.every((each, index) => each.transformResult && each.transformResult === results[index])
    return isCurrent && files.every((name) => this.store.textOf(name)) ? text : undefined
  }

  private makeFacade(node: Node, url: string, { closure, refused }: Collected): string | undefined {
    const { modules, store, frame } = this
    // Another request may have had a module sent as it is while this graph was being collected.
    for (const each of modules.plain) closure.delete(each)
    const root = closure.get(node)
    // With no module syntax and no importer, it may be a classic script with a `crossorigin` attribute.
    if (!root || (root.linkage.flags & SCRIPT && node.importers.size === 0)) return undefined
    const missing = findMissingExport(closure.values(), closure)
    const exports = exportsOf(root, closure)
    if (missing) return failingFacadeText(exports, missing)

    const order = this.plan(root, closure)
    const packs = store.packsFor(order.modules.map((module) => this.entryOf(module, closure)))
    const files = [...packs, ...order.steps.map((imports) => store.addStep(stepText(frame.registry, url, imports)))]
    // What the first step loads runs before any packed module, so it may as well be fetched first.
    const urls = [...(order.steps[0]?.keys() ?? []), ...files.map((name) => this.urlOf(name))]
    const text = facadeText(frame.registry, url, urls, exports, order.awaits)
    const nodes = [...closure.keys(), ...refused]
    const results = nodes.map((each) => closure.get(each)?.result ?? each._packs!.result ?? null)
    this.facades.set(node, { url, text, files, nodes, results, plainCount: modules.plain.size })
    return text
  }

  /** The modules that one update runs again, in one response. The page has all the others already. */
  private async update(node: Node, url: string, timestamp: number): Promise<string | undefined> {
    const { modules } = this
    const { closure: changed } = await modules.collect(node, (dependency) => dependency.timestamp === timestamp)
    // A save also drops the results of a file's unchanged parts, such as a component's styles, which the page has.
    const imported = [...changed.values()].flatMap(({ dependencies }) =>
      dependencies.flatMap((each) => each.node ?? []),
    )
    const dropped = imported.filter((each) => modules.isEligible(each) && modules.peek(each) === undefined)
    await Promise.all(dropped.map((each) => modules.collect(each, () => false)))
    const known = {
      get: (each: Node) =>
        changed.get(each) ?? (modules.isEligible(each) ? (modules.peek(each) ?? undefined) : undefined),
    }
    if (!changed.has(node) || findMissingExport(changed.values(), known)) return undefined
    const entries = this.plan(changed.get(node)!, changed).modules.map((module) => this.entryOf(module, known))
    const text = packText(
      this.frame,
      entries,
      `export default ${JSON.stringify([url, [...changed.values()].map(({ key }) => key)])}`,
    )
    return withInlineMap('js', text.toString(), JSON.parse(packMap(this.frame, entries)))
  }

  private plan(root: PackedModule, closure: Closure): Order {
    const order = orderOf(root, closure)
    for (const { node } of order.hoisted) node._packs!.isHoisted = true
    return order
  }

  private entryOf(module: PackedModule, closure: Pick<Closure, 'get'>): Entry {
    const imports = module.dependencies.map((dependency, index) => {
      const target = dependency.node && closure.get(dependency.node)
      return target ? this.modules.urlOf(dependency, target) : nativeImportText(module, index)
    })
    return this.store.entryOf(module, imports)
  }

  private urlOf(name: string): string {
    return joinUrlSegments(this.environment.config.base, this.prefix + name)
  }
}
