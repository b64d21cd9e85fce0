// The server's end of the engine's walk: which modules it waits for, and which have come before they were wanted.
import path from 'node:path'
import { devAddon, type NativeWalk, type WalkBatch, type WalkedModule } from '../../addon/dev.ts'
import { Survey } from '../../optimizer/scan/survey.ts'
import type { DevEnvironment } from '../environment.ts'
import type { EnvironmentModuleNode as Node } from '../graph/node.ts'
import { storeOf } from '../store.ts'
import { Adopter, type Arrival } from './adopt.ts'
import { walkRules } from './rules.ts'

const WALKED_RE = /^[^?#\0]*\.(?:m?[jt]s|[jt]sx|json|css)$/
const TSCONFIG_RE = /\/tsconfig[^/]*\.json$/
/** A file that nothing has imported yet may not be watched, so what was made of it is not kept for long. */
const UNWANTED_LIFE = 10_000

export class Walk {
  /** Set while the engine works, or a module is waited for. */
  running: Promise<void> | undefined
  private readonly environment: DevEnvironment
  /** Made at the first use, since plugins may change their hooks until then. */
  private engine: { native: NativeWalk; adopter: Adopter } | undefined
  private readonly wanted = new Map<string, Node>()
  /** By id. `null` stands for a module that was taken already, or that has to go through the plugins. */
  private readonly arrived = new Map<string, Arrival | null>()
  private readonly unasked: string[] = []
  /** Ids that are both wanted and here. */
  private readonly due: string[] = []
  private survey: Survey | undefined
  private isClosed = false
  private readonly expiry = setTimeout(() => this.dropUnwanted(), UNWANTED_LIFE).unref()

  constructor(environment: DevEnvironment) {
    this.environment = environment
  }

  /** Gives the module its result soon, one way or another, unless the answer is no. */
  want(node: Node): boolean {
    const id = node.id!
    if (this.wanted.has(id)) return true
    const arrival = this.arrived.get(id)
    if (arrival === null || node._revision > 0 || this.isClosed) return false
    if (!arrival && !(this.isWalked(id) && (this.engine ??= this.start()))) return false
    this.wanted.set(id, node)
    ;(arrival ? this.due : this.unasked).push(id)
    this.running ??= this.run()
    return true
  }

  has(node: Node): boolean {
    return this.wanted.has(node.id!)
  }

  /** What the engine found from the first entries, if it is still at that. It never waits for a plugin. */
  async firstFindings(): Promise<Survey | undefined> {
    const { survey } = this
    await survey?.finished
    return survey
  }

  /** The engine may have read the file before its module had a node to invalidate. */
  onFileChange(file: string): void {
    if (TSCONFIG_RE.test(file)) this.close()
    else if (this.engine && WALKED_RE.test(file)) this.arrived.set(file, null)
  }

  close(): void {
    this.isClosed = true
    this.engine?.native.close()
    clearTimeout(this.expiry)
    this.dropUnwanted()
  }

  private isWalked(id: string): boolean {
    return WALKED_RE.test(id) && path.isAbsolute(id) && !this.environment.depsOptimizer?.isOptimizedDepFile(id)
  }

  private start(): Walk['engine'] {
    const rules = walkRules(this.environment)
    this.isClosed = !rules
    if (!rules) return undefined
    const native = new (devAddon().DevWalk)(storeOf(this.environment.getTopLevelConfig()).use(), JSON.stringify(rules))
    this.survey = new Survey()
    return { native, adopter: new Adopter(this.environment, native) }
  }

  private async run(): Promise<void> {
    const { environment, wanted, due } = this
    const release = environment._requests.hold()
    try {
      let next: Promise<WalkBatch> | undefined = this.engine!.native.next(this.unasked.splice(0))
      // Until then, it is not known which imports lead to a bundle.
      await environment.depsOptimizer?.init()
      while (next) {
        const batch: WalkBatch = await next
        this.receive(batch)
        for (const id of due) this.take(id)
        due.length = 0
        next = batch.isLast && wanted.size === 0 ? undefined : this.engine!.native.next(this.unasked.splice(0))
      }
    } catch (error) {
      environment._reportEarlyError(error as Error)
      this.close()
      for (const id of wanted.keys()) this.take(id)
    }
    this.running = undefined
    this.survey?.finish()
    if (!this.isClosed) this.expiry.refresh()
    release()
  }

  private receive({ facts, bytes, isLast }: WalkBatch): void {
    const { arrived } = this
    let start = 0
    for (const module of JSON.parse(facts) as (WalkedModule | string)[]) {
      const id = typeof module === 'string' ? module : module.id
      const arrival = typeof module === 'string' ? null : { module, bytes, start }
      if (arrival) start += arrival.module.sizes[0] + arrival.module.sizes[1]
      if (!arrived.has(id)) arrived.set(id, this.isClosed ? null : arrival)
      if (this.wanted.has(id)) this.due.push(id)
      this.survey?.add(module)
    }
    if (isLast) this.survey?.finish()
    // The walk has written to the cache.
    storeOf(this.environment.getTopLevelConfig()).use()
  }

  private take(id: string): void {
    const [node, arrival] = [this.wanted.get(id), this.arrived.get(id)]
    this.wanted.delete(id)
    this.arrived.set(id, null)
    if (!node || node.transformResult) return
    if (arrival && node._revision === 0) this.engine!.adopter.adopt(node, arrival)
    else this.environment._warmUp(node)
  }

  private dropUnwanted(): void {
    for (const [id, arrival] of this.arrived) if (arrival) this.arrived.set(id, null)
  }
}
