// The one argument of a module's function.
import type { ViteHotContext } from '../../../../types/hot.js'
import { type Definition, ENV, HOT, type Namespace } from './definition.ts'
import { acceptRefresh, type RefreshRuntime } from './refresh.ts'

/** What a scope needs of the registry. */
export interface Host {
  makeEnv?: () => object
  import(url: string, options?: ImportCallOptions): Promise<unknown>
  announceChange(): void
}

/** Its indexes hold the dependencies' namespaces. The rest stands for what a native module has or is given. */
export class Scope {
  [dependency: number]: Namespace
  /** The exports that are another module's. */
  declare forwards?: [name: string, dependency: number, imported: string][]
  /** An async function cannot yield them at once, and leaves them here. */
  declare readers?: (() => unknown)[]
  private readonly host: Host
  private readonly url: string
  private readonly definition: Definition
  private ownMeta: Meta | undefined

  constructor(host: Host, url: string, definition: Definition) {
    this.host = host
    this.url = url
    this.definition = definition
  }

  get meta(): Meta {
    return (this.ownMeta ??= new Meta(this.url))
  }

  async import(specifier: unknown, options?: ImportCallOptions): Promise<unknown> {
    return this.host.import(resolveFrom(this.url, `${specifier}`), options)
  }

  changed<Value>(value: Value): Value {
    this.host.announceChange()
    return value
  }

  nameDefault(exported: Function): void {
    Object.defineProperty(exported, 'name', { value: 'default' })
  }

  $RefreshReg$(component: unknown, name: string): void {
    this.refreshRuntime.register(component, `${this.definition[9]} ${name}`)
  }

  $RefreshSig$(): unknown {
    return this.refreshRuntime.createSignatureFunctionForTransform()
  }

  /** Does what import analysis would have written before the module's code. */
  begin(): void {
    const { definition } = this
    if (definition[2] & HOT) {
      const client = this[0] as { createHotContext(path: string): ViteHotContext }
      this.meta.hot = client.createHotContext(definition[6] || definition[0])
    }
    if (definition[2] & ENV) this.meta.env = this.host.makeEnv!()
  }

  /** Does what Fast Refresh would have written after it. */
  end(exports: Namespace): void {
    const id = this.definition[9]
    if (id !== undefined) acceptRefresh(this.refreshRuntime, id, exports, this.meta.hot!)
  }

  private get refreshRuntime(): RefreshRuntime {
    return this[this.definition[8]!] as unknown as RefreshRuntime
  }
}

/** A symbol is as hidden from a module as a private field, which the client's target would turn into a weak map. */
const PATH = Symbol('path')

/** Parsing a URL is slow beside running a small module, and few modules read theirs. */
class Meta {
  declare hot?: ViteHotContext
  declare env?: object
  declare private readonly [PATH]: string

  constructor(path: string) {
    this[PATH] = path
  }

  get url(): string {
    return new URL(this[PATH], import.meta.url).href
  }

  get resolve(): (specifier: string) => string {
    return (specifier) => import.meta.resolve(resolveFrom(this[PATH], specifier))
  }
}

function resolveFrom(path: string, specifier: string): string {
  return /^\.\.?\//.test(specifier) ? new URL(specifier, new URL(path, import.meta.url)).href : specifier
}
