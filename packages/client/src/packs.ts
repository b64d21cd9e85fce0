// The registry of packed modules. Packs call `define`, steps call `advance`, and a module's facade calls `run`.
import type { Definition, Namespace, NativeImport, Updater } from './packs/definition.ts'
import { UPDATE_QUERY, updaterKey } from './packs/definition.ts'
import { cycleRoot, evaluate } from './packs/evaluate.ts'
import { Instance } from './packs/instance.ts'
import { natives } from './packs/natives.ts'
import { type Host, Scope } from './packs/scope.ts'
import { mergeStars } from './packs/stars.ts'

const definitions = new Map<string, Definition>()
/** By URL, so that each timestamp is an instance of its own, as it is for native modules. */
const instances = new Map<string, Instance>()
/** Each copies a module's exports into its facade. */
const liveFacades: (() => void)[] = []

const { origin } = new URL(import.meta.url)

const keyOf = (url: string) => (url.includes('?t=') ? url.replace(/\?t=\d{13}(&?)/, (_, more) => more && '?') : url)

const host: Host = {
  async import(url, options) {
    const known = options?.with ? undefined : instanceNamed(url)
    // A module that is still running may ask for itself, as older Fast Refresh code does in every component.
    if (known) await undefined
    if (known && known.state !== 'linked' && cycleRoot(known).state !== 'linked') {
      await whenFinished(known)
      return known.exports
    }
    const facade = await (options ? importWith(url, options) : import(url))
    // A module has one namespace object, whether it is imported statically or dynamically.
    return instanceNamed(url)?.exports ?? facade
  },
  announceChange() {
    for (const refresh of liveFacades) refresh()
  },
}

const importWith = (url: string, options: ImportCallOptions) => import(url, options)

function instanceNamed(url: string): Instance | undefined {
  const path = url.startsWith(`${origin}/`) ? url.slice(origin.length) : url
  // A full URL has escapes that the server does not write.
  return instances.get(path) ?? instances.get(path.replace(/(?:%[\dA-F]{2})+/gi, unescapeIfValid))
}

function unescapeIfValid(escapes: string): string {
  try {
    return decodeURI(escapes)
  } catch {
    return escapes
  }
}

/** Gives a promise only if the module, or its cycle, is waiting. It fails as the module did. */
function whenFinished(instance: Instance): Promise<void> | void {
  const check = () => {
    const failed = [instance, cycleRoot(instance)].find(({ state }) => state === 'failed')
    if (failed) throw failed.error
  }
  const awaited = cycleRoot(instance)
  if (awaited.state !== 'waiting') return check()
  return new Promise<void>((resolve) => (awaited.waiters ??= []).push(resolve)).then(check)
}

export function define(
  pack: Definition<number | NativeImport>[],
  imports: NativeImport[],
  makeEnv?: () => object,
): void {
  host.makeEnv ??= makeEnv
  for (const definition of pack) {
    const earlier = definitions.get(definition[0])
    if (earlier && earlier[1] > definition[1]) continue
    definition[3] = definition[3].map((each) => (typeof each === 'number' ? imports[each] : each))
    definitions.set(definition[0], definition as Definition)
  }
}

/** Makes every instance that the URL needs, and runs none. */
function link(rootUrl: string): Instance {
  const fresh: Instance[] = []
  function instanceAt(url: string): Instance {
    let instance = instances.get(url)
    if (!instance) {
      const definition = definitions.get(keyOf(url))!
      instances.set(url, (instance = new Instance(definition, new Scope(host, url, definition))))
      fresh.push(instance)
    }
    return instance
  }

  const root = instanceAt(rootUrl)
  const locate = (each: string | NativeImport) => (typeof each === 'string' ? instanceAt(each) : each)
  for (const instance of fresh) instance.dependencies = instance.definition[3].map(locate)
  for (const instance of fresh) if (instance.stars.length > 0) mergeStars(instance)
  return root
}

export function advance(url: string, loaded: [url: string, namespace: Namespace][]): void {
  for (const [nativeUrl, namespace] of loaded) natives.set(nativeUrl, namespace)
  evaluate(link(url))
}

/** Finishes a module, and has `copy` read its exports now and whenever they may have changed. */
export function run(url: string, copy: (read: (name: string) => unknown) => void): Promise<void> | void {
  const instance = link(url)
  const refresh = () =>
    copy((name) => {
      try {
        return instance.expose().exports[name]
      } catch {
        // It comes from a module in a cycle that has not run yet.
        return undefined
      }
    })
  const finish = () => {
    refresh()
    if (instance.isLive) liveFacades.push(refresh)
  }
  evaluate(instance)
  const waiting = whenFinished(instance)
  return waiting ? waiting.then(finish) : finish()
}

/** Takes the changed definitions in one request. That is enough unless the update imports something new. */
const update: Updater = async (url) => {
  if (!definitions.has(keyOf(url))) return undefined
  const { default: answer } = (await import(`${url}&${UPDATE_QUERY}`)) as { default: [string, string[]] | null }
  if (!answer) return undefined
  const [root, keys] = [answer[0], new Set(answer[1])]
  const isAtHand = (dependency: string | NativeImport) =>
    typeof dependency !== 'string'
      ? natives.has(dependency[0])
      : keys.has(keyOf(dependency)) || instances.get(dependency)?.state === 'done'
  if (![...keys].every((key) => definitions.get(key)![3].every(isAtHand))) return undefined
  await run(root, () => {})
  return { namespace: instances.get(root)!.exports }
}

Object.defineProperty(globalThis, updaterKey(new URL('../../', import.meta.url).href), {
  value: update,
  configurable: true,
})
