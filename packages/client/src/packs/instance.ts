import { AWAITS, type Definition, type Factory, LIVE, type Namespace } from './definition.ts'
import { mergeStars } from './stars.ts'

export type State = 'linked' | 'entered' | 'waiting' | 'done' | 'failed'

/** One run of one module. It is also the factory's argument, whose indexes hold the dependencies' namespaces. */
export interface Scope {
  [dependency: number]: Namespace
  exports: Namespace
  /** The exports that are another module's. */
  forwards?: [name: string, dependency: number, imported: string][]
}

export class Instance {
  readonly url: string
  readonly scope: Scope
  readonly stars: number[]
  readonly awaits: boolean
  readonly isLive: boolean
  /** A string is the URL of a native module. */
  dependencies: (Instance | string)[] = []
  /** The names that it exports by itself, once `export *` has added others. */
  ownNames: Set<string> | undefined
  state: State = 'linked'
  error: unknown
  /** Its place on the stack while it is entered, and afterwards its turn among the modules that wait. */
  rank = 0
  /** The outermost module that it reaches back to, if it is in a cycle. */
  cycle: Instance | undefined
  /** How many dependencies it still waits for. */
  pending = 0
  /** The modules that wait for it, and the callbacks. */
  waiters: (Instance | (() => void))[] | undefined
  private body: ReturnType<Factory> | undefined

  constructor(url: string, [, , flags, , stars, factory]: Definition, scope: Scope) {
    this.url = url
    this.scope = scope
    this.stars = stars
    this.awaits = (flags & AWAITS) !== 0
    this.isLive = (flags & LIVE) !== 0
    this.body = factory(scope)
    void this.body.next()
    Object.defineProperty(Object.setPrototypeOf(scope.exports, null), Symbol.toStringTag, { value: 'Module' })
  }

  execute(): void {
    void this.begin().next()
    this.seal()
  }

  /** Runs up to the first `await` at once, as a native module does. */
  async executeAsync(): Promise<void> {
    const body = this.begin()
    if (Symbol.asyncIterator in body) await body.next()
    else {
      for (let step = body.next(); !step.done;) {
        let value: unknown
        try {
          value = await step.value
        } catch (error) {
          step = body.throw(error)
          continue
        }
        step = body.next(value)
      }
    }
    this.seal()
  }

  private begin(): ReturnType<Factory> {
    const body = this.body!
    this.body = undefined
    if (this.stars.length > 0) mergeStars(this)
    return body
  }

  /** Values that cannot change become data, which is quicker to read and is what a native namespace shows. */
  private seal(): void {
    const { exports } = this.scope
    if (!this.isLive) for (const name in exports) Object.defineProperty(exports, name, { value: exports[name] })
    Object.preventExtensions(exports)
  }
}
