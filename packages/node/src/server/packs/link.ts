// What the browser's loader would work out about a graph: its order, its export names and its missing exports.
import { AWAITS, WHOLE } from '../../../../client/src/packs/definition.ts'
import type { Closure, PackedModule } from './modules.ts'

export interface Order {
  /** Dependencies first. */
  modules: PackedModule[]
  /** Imports that the browser loads itself, in runs that no packed module comes between, with the names wanted. */
  steps: Map<string, Set<string>>[]
  /** Modules that code in a cycle could reach before they have run. */
  hoisted: Set<PackedModule>
  awaits: boolean
}

/** If a packed module runs before any such import, the first step is empty. */
export function orderOf(root: PackedModule, closure: Closure): Order {
  const awaits = [...closure.values()].some(({ linkage }) => linkage.flags & AWAITS)
  const order: Order = { modules: [], steps: [], hoisted: new Set(), awaits }
  const wanted = new Map<string, Set<string>>()
  const isLeft = new Map([[root, false]])
  // A module that has been left may still be waiting, if any awaits.
  const hasRun = (module: PackedModule) => !awaits && isLeft.get(module) === true
  const stack = [{ module: root, next: 0 }]
  let ranAtLastStep = -1
  for (let top; (top = stack.at(-1));) {
    const index = top.next++
    const dependency = top.module.dependencies[index]
    const target = dependency?.node && closure.get(dependency.node)
    if (!dependency) {
      order.modules.push(stack.pop()!.module)
      isLeft.set(top.module, true)
    } else if (target) {
      const state = isLeft.get(target)
      if (state === false) hoist(target, closure, order.hoisted, hasRun)
      if (state !== undefined) continue
      isLeft.set(target, false)
      stack.push({ module: target, next: 0 })
    } else {
      const { specifier } = dependency
      if (!wanted.has(specifier)) {
        if (order.steps.length === 0 && order.modules.length > 0) order.steps.push(new Map())
        if (ranAtLastStep !== order.modules.length) order.steps.push(new Map())
        ranAtLastStep = order.modules.length
        wanted.set(specifier, new Set())
        order.steps.at(-1)!.set(specifier, wanted.get(specifier)!)
      }
      // Names from CommonJS are not exports.
      if (dependency.needsInterop) continue
      for (const name of top.module.linkage.wanted[index]) if (name !== WHOLE) wanted.get(specifier)!.add(name)
    }
  }
  return order
}

/** The registry does the same when it meets the cycle. */
function hoist(
  root: PackedModule,
  closure: Closure,
  hoisted: Set<PackedModule>,
  hasRun: (module: PackedModule) => boolean,
): void {
  const pending = [root]
  for (const module of pending) {
    if (hoisted.has(module) || hasRun(module)) continue
    hoisted.add(module)
    for (const { node } of module.dependencies) if (node && closure.has(node)) pending.push(closure.get(node)!)
  }
}

export interface ExportNames {
  names: Set<string>
  /** Modules behind `export *` whose names only the browser knows. */
  unknown: Set<string>
}

type Lookup = Pick<Closure, 'get'>

export function exportsOf(module: PackedModule, closure: Lookup): ExportNames {
  const found: ExportNames = { names: new Set(module.linkage.exports), unknown: new Set() }
  const reached = new Set([module])
  for (const { linkage, dependencies } of reached) {
    for (const name of linkage.exports) if (name !== 'default') found.names.add(name)
    for (const { node, specifier } of linkage.stars.map((index) => dependencies[index])) {
      const target = node && closure.get(node)
      if (target) reached.add(target)
      else found.unknown.add(specifier)
    }
  }
  return found
}

/** The message of the error that linking native modules would raise, if any. */
export function findMissingExport(modules: Iterable<PackedModule>, closure: Lookup): string | undefined {
  const known = new Map<PackedModule, ExportNames>()
  const provides = (target: PackedModule, name: string) => {
    if (name === WHOLE || (target.linkage.exports.length < 8 && target.linkage.exports.includes(name))) return true
    if (!known.has(target)) known.set(target, exportsOf(target, closure))
    const { names, unknown } = known.get(target)!
    return names.has(name) || (name !== 'default' && unknown.size > 0)
  }
  for (const { key, linkage, dependencies } of modules) {
    for (let index = 0; index < dependencies.length; index++) {
      const { node, specifier } = dependencies[index]
      const target = node && closure.get(node)
      const missing = target && linkage.wanted[index].find((name) => !provides(target, name))
      if (missing)
        return `The requested module '${specifier}' does not provide an export named '${missing}' (at ${key})`
    }
  }
  return undefined
}
