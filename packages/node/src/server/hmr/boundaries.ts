import { isCSSRequest } from '../../paths/index.ts'
import type { EnvironmentModuleNode } from '../graph/node.ts'

type Node = EnvironmentModuleNode

export interface Boundary {
  /** The module whose callback takes the update. */
  boundary: Node
  /** The module that it loads again. */
  acceptedVia: Node
  isWithinCircularImport: boolean
}

interface Step {
  node: Node
  from?: Step
}

/**
 * Follows importers from a changed module to the modules that accept it. Gives nothing if some path ends without
 * one. `visited` is shared by the modules of one update, so that each boundary is found once.
 */
export function findBoundaries(changed: Node, visited: Set<Node>): Boundary[] | undefined {
  const boundaries: Boundary[] = []
  const pending: Step[] = [{ node: changed }]
  const accept = (boundary: Node, step: Step) =>
    boundaries.push({ boundary, acceptedVia: step.node, isWithinCircularImport: liesOnCycle(boundary, step) })

  for (let step; (step = pending.pop());) {
    const { node } = step
    if (visited.has(node)) continue
    visited.add(node)
    // No client has run a module that was never transformed, such as an unopened lazy route.
    if (node.id && node.isSelfAccepting === undefined) continue

    if (node.isSelfAccepting || node.acceptedHmrExports) accept(node, step)
    else if (node.importers.size === 0) return undefined
    if (node.isSelfAccepting) continue

    const next: Step[] = []
    for (const importer of node.importers) {
      if (importer.acceptedHmrDeps.has(node)) accept(importer, step)
      else if (!usesOnlyAcceptedExports(importer, node)) next.push({ node: importer, from: step })
    }
    for (const each of next.reverse()) pending.push(each)
  }
  return boundaries
}

function usesOnlyAcceptedExports(importer: Node, { id, acceptedHmrExports }: Node): boolean {
  const used = acceptedHmrExports && importer.importedBindings?.get(id!)
  return Boolean(used) && [...used!].every((name) => acceptedHmrExports!.has(name))
}

/** Whether the boundary is itself imported, at any distance, by a module that the update runs again. */
function liesOnCycle(boundary: Node, last: Step): boolean {
  const rerun = new Set([boundary])
  for (let step: Step | undefined = last; step; step = step.from) rerun.add(step.node)
  const above = new Set([boundary])
  for (const node of above) {
    for (const importer of node.importers) {
      // A style sheet that lists a script among its dependencies does not run it.
      if (importer === node || isCSSRequest(importer.url)) continue
      if (rerun.has(importer)) return true
      above.add(importer)
    }
  }
  return false
}
