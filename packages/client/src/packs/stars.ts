// The names behind `export *`.
import type { Namespace } from './definition.ts'
import type { Instance } from './instance.ts'

type Binding = [owner: Namespace, name: string]

/** Completes a namespace. It runs at linking, and again before the body, when native modules have come in. */
export function mergeStars(instance: Instance): void {
  const { exports } = instance.expose()
  const own = new Set(instance.names)
  const givers = new Map<string, Namespace[]>()
  const reached = new Set([instance])
  for (const each of reached) {
    const { stars, scope, dependencies } = each.expose()
    for (const index of stars) {
      const [source, dependency] = [scope[index], dependencies[index]]
      const isPacked = !Array.isArray(dependency)
      if (isPacked && reached.size === reached.add(dependency).size) continue
      for (const name of isPacked ? dependency.names : Object.getOwnPropertyNames(source ?? {})) {
        if (name !== 'default' && !own.has(name)) givers.set(name, [...(givers.get(name) ?? []), source])
      }
    }
  }

  // A namespace lists its names in order.
  for (const name of [...own, ...givers.keys()].sort()) {
    const [source, rival] = givers.get(name) ?? []
    const descriptor = source ? { get: () => source[name] } : Object.getOwnPropertyDescriptor(exports, name)
    delete exports[name]
    if (rival && findBindings(instance, name, new Map()).length > 1) continue
    Object.defineProperty(exports, name, { ...descriptor, enumerable: true, configurable: true })
  }
}

/** The distinct variables that an export leads to. With more than one, the name is not exported. */
function findBindings(instance: Instance, name: string, asked: Map<Instance, Set<string>>): Binding[] {
  if (asked.get(instance)?.has(name)) return []
  asked.set(instance, (asked.get(instance) ?? new Set<string>()).add(name))
  const { scope, stars, dependencies, names, exports } = instance.expose()
  const follow = (index: number, wanted: string): Binding[] => {
    const dependency = dependencies[index]
    if (!Array.isArray(dependency)) return findBindings(dependency, wanted, asked)
    return scope[index] && wanted in scope[index] ? [[scope[index], wanted]] : []
  }
  const forward = scope.forwards?.find((entry) => entry[0] === name)
  if (forward) return follow(forward[1], forward[2])
  if (names.includes(name)) return [[exports, name]]
  const found = stars.flatMap((index) => follow(index, name))
  return found.filter(
    ([owner, own], index) => found.findIndex((other) => other[0] === owner && other[1] === own) === index,
  )
}
