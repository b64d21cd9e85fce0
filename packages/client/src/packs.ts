// The registry of packed modules. Packs call `define`, steps call `advance`, and a module's facade calls `run`.
import { type Definition, type Namespace, UPDATE_QUERY, type Updater, updaterKey } from './packs/definition.ts'
import { cycleRoot, evaluate } from './packs/evaluate.ts'
import { Instance, type Scope } from './packs/instance.ts'
import { mergeStars } from './packs/stars.ts'

const definitions = new Map<string, Definition>()
/** By URL, so that each timestamp is an instance of its own, as it is for native modules. */
const instances = new Map<string, Instance>()
const natives = new Map<string, Namespace>()
/** Each copies a module's exports into its facade. */
const liveFacades: (() => void)[] = []

const keyOf = (url: string) => (url.includes('?t=') ? url.replace(/\?t=\d{13}(&?)/, (_, more) => more && '?') : url)

/** What a packed module has in place of `import.meta` and `import()`. */
class ModuleScope implements Scope {
  [dependency: number]: Namespace
  exports!: Namespace
  private readonly url: string
  private ownMeta: ImportMeta | undefined

  constructor(url: string) {
    this.url = url
  }

  get meta(): ImportMeta {
    return (this.ownMeta ??= new Meta(this.url) as unknown as ImportMeta)
  }

  async import(specifier: unknown, options?: ImportCallOptions): Promise<unknown> {
    const url = resolveFrom(this.url, `${specifier}`)
    const known = instances.get(`${specifier}`)
    if (known && cycleRoot(known).state === 'done') return known.scope.exports
    const facade = await (options ? importWith(url, options) : import(url))
    // A module has one namespace object, whether it is imported statically or dynamically.
    return instances.get(`${specifier}`)?.scope.exports ?? facade
  }

  changed<Value>(value: Value): Value {
    for (const refresh of liveFacades) refresh()
    return value
  }

  nameDefault(exported: Function): void {
    Object.defineProperty(exported, 'name', { value: 'default' })
  }
}

const importWith = (url: string, options: ImportCallOptions) => import(url, options)

/** Parsing a URL is slow beside running a small module, and few modules read theirs. */
class Meta {
  readonly #path: string

  constructor(path: string) {
    this.#path = path
  }

  get url(): string {
    return new URL(this.#path, import.meta.url).href
  }

  get resolve(): (specifier: string) => string {
    return (specifier) => import.meta.resolve(resolveFrom(this.#path, specifier))
  }
}

function resolveFrom(path: string, specifier: string): string {
  return /^\.\.?\//.test(specifier) ? new URL(specifier, new URL(path, import.meta.url)).href : specifier
}

export function define(pack: Definition[]): void {
  for (const definition of pack) {
    const earlier = definitions.get(definition[0])
    if (!earlier || earlier[1] <= definition[1]) definitions.set(definition[0], definition)
  }
}

/** Makes every instance that the URL needs, with functions and exports hoisted, and runs none. */
function link(rootUrl: string): Instance {
  const fresh: [Instance, Definition][] = []
  function instanceAt(url: string): Instance {
    let instance = instances.get(url)
    if (!instance) {
      const definition = definitions.get(keyOf(url))!
      instances.set(url, (instance = new Instance(url, definition, new ModuleScope(url))))
      fresh.push([instance, definition])
    }
    return instance
  }

  const root = instanceAt(rootUrl)
  for (const [instance, definition] of fresh) {
    instance.dependencies = definition[3].map((url, index) => {
      const dependency = url[0] === '!' ? url.slice(1) : instanceAt(url)
      instance.scope[index] = typeof dependency === 'string' ? natives.get(dependency)! : dependency.scope.exports
      return dependency
    })
  }
  for (const [instance] of fresh) if (instance.stars.length > 0) mergeStars(instance)
  return root
}

export function advance(url: string, loaded: [url: string, namespace: Namespace][]): void {
  for (const [nativeUrl, namespace] of loaded) natives.set(nativeUrl, namespace)
  evaluate(link(url), natives)
}

/** Finishes a module, and has `copy` read its exports now and whenever they may have changed. */
export function run(url: string, copy: (read: (name: string) => unknown) => void): Promise<void> | void {
  const instance = link(url)
  const refresh = () =>
    copy((name) => {
      try {
        return instance.scope.exports[name]
      } catch {
        // It comes from a module in a cycle that has not run yet.
        return undefined
      }
    })
  const finish = () => {
    const failed = [instance, cycleRoot(instance)].find(({ state }) => state === 'failed')
    if (failed) throw failed.error
    refresh()
    if (instance.isLive) liveFacades.push(refresh)
  }
  evaluate(instance, natives)
  const awaited = cycleRoot(instance)
  if (awaited.state !== 'waiting') return finish()
  return new Promise<void>((resolve) => (awaited.waiters ??= []).push(resolve)).then(finish)
}

/** Takes the changed definitions in one request. That is enough unless the update imports something new. */
const update: Updater = async (url) => {
  if (!definitions.has(keyOf(url))) return undefined
  const { default: answer } = (await import(`${url}&${UPDATE_QUERY}`)) as { default: [string, string[]] | null }
  if (!answer) return undefined
  const [root, keys] = [answer[0], new Set(answer[1])]
  const isAtHand = (dependency: string) =>
    dependency[0] === '!'
      ? natives.has(dependency.slice(1))
      : keys.has(keyOf(dependency)) || instances.get(dependency)?.state === 'done'
  if (![...keys].every((key) => definitions.get(key)![3].every(isAtHand))) return undefined
  await run(root, () => {})
  return { namespace: instances.get(root)!.scope.exports }
}

Object.defineProperty(globalThis, updaterKey(new URL('../../', import.meta.url).href), {
  value: update,
  configurable: true,
})
