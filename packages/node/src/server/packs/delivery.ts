// Decides whether a module goes to the browser as it is or in a pack, and answers for those that are packed.
import fs from 'node:fs'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { UPDATE_QUERY } from '../../../../client/src/packs/definition.ts'
import { cleanUrl, CLIENT_DIR, joinUrlSegments, removeQuery } from '../../paths/index.ts'
import type { DevEnvironment } from '../environment.ts'
import type { EnvironmentModuleNode as Node } from '../graph/node.ts'
import { IMMUTABLE, send, sendStatus, withInlineMap } from '../http/send.ts'
import { browserUrl, timestampOf } from '../transform/urls.ts'
import { exportsOf, findMissingExport, orderOf } from './link.ts'
import { type Closure, type PackedModule, PackedModules } from './modules.ts'
import { PackStore } from './store.ts'
import { type Entry, facadeText, failingFacadeText, headOf, packMap, packText, stepText } from './text.ts'

/** From about this many modules on, the browser spends more time on requests than on code. */
const LARGE_APP = 300
/** A plugin may hold a module back until the browser has done something, so the count is not awaited for ever. */
const PATIENCE = 1000
const SCRIPT_DESTINATIONS = new Set(['script', 'worker', 'sharedworker', 'serviceworker'])
const REGISTRY = 'registry.js'

export class PackDelivery {
  /** Starts the URLs of packs, less the base. */
  readonly prefix = '/@vite/packs/'
  private readonly environment: DevEnvironment
  private readonly modules: PackedModules
  private readonly store: PackStore
  private readonly isPossible: boolean
  private isOn: boolean

  constructor(environment: DevEnvironment) {
    const { server, mode, dev } = environment.config
    this.environment = environment
    this.modules = new PackedModules(environment)
    this.store = new PackStore(this.urlOf(REGISTRY))
    this.isOn = server.packs === 'always'
    // Test runners mock a module by intercepting its request, and without pre-transforms no graph is known ahead.
    this.isPossible = this.isOn || (server.packs === 'auto' && mode !== 'test' && dev.preTransformRequests)
  }

  /** Only a browser's module loader gets facades. A classic script, `fetch` or another tool gets the module's code. */
  mayPack({ headers }: IncomingMessage, node: Node): boolean {
    if (!this.isPossible || !this.modules.isEligible(node)) return false
    return headers['sec-fetch-mode'] === 'cors' && SCRIPT_DESTINATIONS.has(headers['sec-fetch-dest'] as string)
  }

  /** Tells a hot update's request for changed definitions from an ordinary one. */
  readRequest(url: string): { request: string; isUpdate: boolean } {
    const request = url.includes(UPDATE_QUERY) ? removeQuery(url, UPDATE_QUERY) : url
    return { request, isUpdate: request !== url }
  }

  /** Does the work for an entry before it is asked for. */
  async prepare(node: Node): Promise<void> {
    if (this.isPossible && this.modules.isEligible(node)) await this.closureIfLarge(node)
  }

  /** The code to send for a module, or nothing if that is the module's own. */
  async answer(node: Node, request: string, isUpdate: boolean): Promise<string | undefined> {
    const timestamp = timestampOf(request)
    const url = browserUrl(node.url, this.environment.config.base, timestamp)
    if (isUpdate) return this.update(node, url, timestamp)
    const closure = await this.closureIfLarge(node)
    const root = closure?.get(node)
    // With no module syntax and no importer, it may be a classic script with a `crossorigin` attribute.
    if (!closure || (root?.linkage.script && node.importers.size === 0)) this.modules.plain.add(node)
    return root && this.modules.isEligible(node) ? this.facade(root, closure!, url) : undefined
  }

  serveFile(req: IncomingMessage, res: ServerResponse): void {
    const { headers } = this.environment.config.server
    const name = cleanUrl(req.url!).slice(this.prefix.length)
    if (name === REGISTRY) return send(req, res, fs.readFileSync(`${CLIENT_DIR}/packs.mjs`), 'js', { headers })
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

  /** Packs start with the first graph that makes the app large. The modules of smaller graphs stay plain for good. */
  private async closureIfLarge(node: Node): Promise<Closure | undefined> {
    const { modules } = this
    if (this.isOn) return modules.collect(node)
    let timer: NodeJS.Timeout | undefined
    const stalled = new Promise<undefined>(
      (resolve) => (timer = setTimeout(() => resolve(undefined), PATIENCE).unref()),
    )
    const collecting = modules.collect(node, undefined, (count) => {
      if (this.isOn) return
      this.isOn = count + modules.plain.size >= LARGE_APP
      timer!.refresh()
    })
    const closure = await Promise.race([collecting, stalled])
    clearTimeout(timer)
    if (this.isOn) return collecting
    for (const member of closure?.keys() ?? []) modules.plain.add(member)
    return undefined
  }

  private facade(root: PackedModule, closure: Closure, url: string): string {
    // Another request may have had a module sent as it is while this graph was being collected.
    for (const node of this.modules.plain) closure.delete(node)
    const missing = findMissingExport(closure.values(), closure)
    const exports = exportsOf(root, closure)
    const registry = this.urlOf(REGISTRY)
    if (missing) return failingFacadeText(exports, missing)
    const { modules, steps } = orderOf(root, closure)
    const packs = this.store.packsFor(modules.map((module) => this.entryOf(module, closure)))
    const names = [...packs, ...steps.map((imports) => this.store.addStep(stepText(registry, url, imports)))]
    const awaits = modules.some(({ linkage }) => linkage.awaits)
    return facadeText(
      registry,
      url,
      names.map((name) => this.urlOf(name)),
      exports,
      awaits,
    )
  }

  /** The modules that one update runs again, in one response. The page has all the others already. */
  private async update(node: Node, url: string, timestamp: number): Promise<string | undefined> {
    const { modules } = this
    const changed = await modules.collect(node, ({ specifier }) => timestampOf(specifier) === timestamp)
    const known = {
      get: (each: Node) =>
        changed.get(each) ?? (modules.isEligible(each) ? (modules.peek(each) ?? undefined) : undefined),
    }
    if (!changed.has(node) || findMissingExport(changed.values(), known)) return undefined
    const entries = [...changed.values()].map((module) => this.entryOf(module, known))
    const text = packText(
      this.urlOf(REGISTRY),
      entries,
      `export default ${JSON.stringify([url, [...changed.values()].map(({ key }) => key)])}`,
    )
    return withInlineMap('js', text.toString(), JSON.parse(packMap(entries)))
  }

  private entryOf(module: PackedModule, closure: Pick<Closure, 'get'>): Entry {
    const urls = module.dependencies.map((dependency) => {
      const target = dependency.node && closure.get(dependency.node)
      return target ? this.modules.urlOf(dependency, target) : `!${dependency.specifier}`
    })
    return this.store.entryOf(module, headOf(module, urls))
  }

  private urlOf(name: string): string {
    return joinUrlSegments(this.environment.config.base, this.prefix + name)
  }
}
