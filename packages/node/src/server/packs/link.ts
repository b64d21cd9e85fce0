// What the browser's loader would work out about a graph: its order, its export names and its missing exports.
import { WHOLE } from '../../../../client/src/packs/definition.ts'
import type { Closure, PackedModule } from './modules.ts'

export interface Order {
  /** Dependencies first. */
  modules: PackedModule[]
  /** Imports that the browser loads itself, in runs that no packed module comes between, with the names wanted. */
  steps: Map<string, Set<string>>[]
}

/** If a packed module runs before any such import, the first step is empty. */
export function orderOf(root: PackedModule, closure: Closure): Order {
  const order: Order = { modules: [], steps: [] }
  const wanted = new Map<string, Set<string>>()
  const seen = new Set([root])
  const stack = [{ module: root, next: 0 }]
  let ranAtLastStep = -1
  for (let top; (top = stack.at(-1));) {
    const index = top.next++
    const dependency = top.module.dependencies[index]
    const target = dependency?.node && closure.get(dependency.node)
    if (!dependency) {
      order.modules.push(stack.pop()!.module)
    } else if (target) {
      if (seen.size < seen.add(target).size) stack.push({ module: target, next: 0 })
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
