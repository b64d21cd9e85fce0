import type { Definition, Factory, Namespace, NativeImport, PlainFactory } from './definition.ts'
import { AWAITS, LIVE, PLAIN } from './definition.ts'
import { natives, readNative } from './natives.ts'
import type { Scope } from './scope.ts'
import { mergeStars } from './stars.ts'

export type State = 'linked' | 'entered' | 'waiting' | 'done' | 'failed'

const NONE: number[] = []
const unset = () => undefined
const MODULE_TAG = { value: 'Module' }

/** One run of one module. Its namespace stays empty until it has run, unless something could look at it sooner. */
export class Instance {
  readonly definition: Definition
  readonly scope: Scope
  readonly exports: Namespace = Object.create(null)
  dependencies!: (Instance | NativeImport)[]
  state: State = 'linked'
  error: unknown
  /** Its namespace has its names. */
  isExposed = false
  /** So do those of all that it imports, at any distance. */
  isHoisted = false
  /** Its place on the stack while it is entered, and afterwards its turn among the modules that wait. */
  rank = 0
  /** The outermost module that it reaches back to, if it is in a cycle. */
  cycle: Instance | undefined
  /** How many dependencies it still waits for. */
  pending = 0
  /** The modules that wait for it, and the callbacks. */
  waiters: (Instance | (() => void))[] | undefined
  private body: ReturnType<Factory> | undefined
  private readers: (() => unknown)[] | undefined

  constructor(definition: Definition, scope: Scope) {
    this.definition = definition
    this.scope = scope
  }

  get awaits(): boolean {
    return (this.definition[2] & AWAITS) !== 0
  }

  get isLive(): boolean {
    return (this.definition[2] & LIVE) !== 0
  }

  /** Without those of `export *`. */
  get names(): string[] {
    return this.definition[4]
  }

  get stars(): number[] {
    return this.definition[5] || NONE
  }

  /** Makes the exports readable, and the module's functions callable, before it has run to its end. */
  expose(): this {
    if (this.isExposed) return this
    this.isExposed = true
    if (!this.body) {
      this.declare()
      this.dependencies.forEach((_, index) => this.bindEarly(index))
    }
    this.names.forEach((name, index) => {
      Object.defineProperty(this.exports, name, {
        get: this.readers?.[index] ?? unset,
        enumerable: true,
        configurable: true,
      })
    })
    Object.defineProperty(this.exports, Symbol.toStringTag, MODULE_TAG)
    return this
  }

  /** Names from CommonJS are not read until the module starts. */
  bindEarly(index: number): void {
    const dependency = this.dependencies[index]
    if (!Array.isArray(dependency)) this.scope[index] = dependency.exports
    else if (!dependency[1]) this.scope[index] = natives.get(dependency[0])!
  }

  execute(): void {
    const [body, factory] = [this.begin(), this.definition[7] as PlainFactory]
    this.finish(body ? (body.next() as IteratorResult<unknown>).value : factory(this.scope))
  }

  /** Runs up to the first `await` at once, as a native module does. */
  async executeAsync(): Promise<void> {
    const body = this.expose().begin()!
    if (Symbol.asyncIterator in body) return this.finish((await body.next()).value)
    let step = body.next()
    while (!step.done) {
      let value: unknown
      try {
        value = await step.value
      } catch (error) {
        step = body.throw(error)
        continue
      }
      step = body.next(value)
    }
    this.finish(step.value)
  }

  private declare(): void {
    if (this.definition[2] & PLAIN) return
    const factory = this.definition[7] as Factory
    this.body = factory(this.scope)
    const first = this.body.next() as IteratorResult<(() => unknown)[]>
    this.readers = first.value ?? this.scope.readers
  }

  private begin(): ReturnType<Factory> | undefined {
    const { scope, dependencies } = this
    if (this.isLive) this.expose()
    else if (!this.body) this.declare()
    for (let index = 0; index < dependencies.length; index++) {
      const dependency = dependencies[index]
      scope[index] = Array.isArray(dependency) ? readNative(dependency) : dependency.exports
    }
    if (this.stars.length > 0) mergeStars(this)
    scope.begin()
    return this.body
  }

  /** Values that cannot change are data, which is quicker to read and is what a native namespace shows. */
  private finish(values: unknown): void {
    const { exports, names } = this
    for (let index = 0; Array.isArray(values) && index < names.length; index++) {
      if (this.isExposed) Object.defineProperty(exports, names[index], { value: values[index] })
      else exports[names[index]] = values[index]
    }
    if (!this.isExposed) Object.defineProperty(exports, Symbol.toStringTag, MODULE_TAG)
    Object.freeze(exports)
    this.isExposed = true
    this.body = this.readers = undefined
    this.scope.end(exports)
  }
}
