// Runs packed modules in the order that the language gives native ones.
import type { Instance } from './instance.ts'
import { natives } from './natives.ts'

interface Frame {
  instance: Instance
  next: number
  waitsFor: Instance[] | undefined
}

let turns = 0

/**
 * Runs the root's graph, depth first, up to the first native module that is not loaded yet. The walk is then undone,
 * and the next call passes over what has run. It is iterative, since a chain of imports can outgrow the call stack.
 */
export function evaluate(root: Instance): void {
  const stack: Frame[] = []
  const enter = (instance: Instance) => {
    instance.state = 'entered'
    instance.cycle = undefined
    instance.rank = stack.push({ instance, next: 0, waitsFor: undefined })
  }
  if (root.state === 'linked') enter(root)
  try {
    for (let frame; (frame = stack.at(-1));) {
      const { instance } = frame
      const dependency = instance.dependencies[frame.next]
      if (dependency === undefined) {
        start(frame)
        stack.pop()
      } else if (Array.isArray(dependency)) {
        if (!natives.has(dependency[0])) break
        if (instance.isExposed) instance.bindEarly(frame.next)
        frame.next++
      } else if (dependency.state === 'linked') {
        enter(dependency)
      } else {
        pass(frame, dependency)
      }
    }
  } catch (error) {
    for (const { instance } of stack) Object.assign(instance, { state: 'failed', error })
    throw error
  }
  for (const { instance } of stack) instance.state = 'linked'
}

/** A module in a cycle is finished only when the module by which the cycle was entered is. */
export function cycleRoot(instance: Instance): Instance {
  while (instance.cycle && instance.state !== 'entered') instance = instance.cycle
  return instance
}

function pass(frame: Frame, dependency: Instance): void {
  const { instance } = frame
  let awaited = cycleRoot(dependency)
  if (awaited.state === 'entered') {
    hoist(dependency)
    if (awaited !== instance && awaited.rank < (instance.cycle?.rank ?? Infinity)) instance.cycle = awaited
    awaited = dependency
  }
  if (awaited.state === 'failed') throw awaited.error
  if (awaited.state === 'waiting') (frame.waitsFor ??= []).push(awaited)
  frame.next++
}

/** Code in a cycle can call functions of modules that have not run, and those read their own imports in turn. */
function hoist(root: Instance): void {
  const pending = [root]
  for (const instance of pending) {
    if (instance.isHoisted || instance.state === 'done') continue
    instance.isHoisted = true
    instance.expose()
    for (const dependency of instance.dependencies) if (!Array.isArray(dependency)) pending.push(dependency)
  }
}

function start({ instance, waitsFor }: Frame): void {
  if (!waitsFor && !instance.awaits) {
    instance.execute()
    instance.state = 'done'
    return
  }
  Object.assign(instance, { state: 'waiting', rank: ++turns, pending: waitsFor?.length ?? 0 })
  for (const dependency of waitsFor ?? []) (dependency.waiters ??= []).push(instance)
  if (!waitsFor) startAsync(instance)
}

function startAsync(instance: Instance): void {
  instance.executeAsync().then(
    () => resume(instance),
    (error: unknown) => fail(instance, error),
  )
}

/** Runs the modules that were waiting only for this one, in the order in which they began to wait. */
function resume(finished: Instance): void {
  const ready = [finished]
  for (const instance of ready) {
    if (instance !== finished && instance.awaits) continue
    for (const waiter of instance.waiters ?? []) {
      if (typeof waiter !== 'function' && cycleRoot(waiter).state !== 'failed' && --waiter.pending === 0)
        ready.push(waiter)
    }
  }
  settle(finished, 'done')
  for (const instance of ready.slice(1).sort((a, b) => a.rank - b.rank)) {
    if (instance.state !== 'waiting') continue
    try {
      if (instance.awaits) startAsync(instance)
      else {
        instance.execute()
        settle(instance, 'done')
      }
    } catch (error) {
      fail(instance, error)
    }
  }
}

function fail(first: Instance, error: unknown): void {
  const failing = [first]
  for (const instance of failing) {
    if (instance.state !== 'waiting') continue
    instance.error = error
    for (const waiter of instance.waiters ?? []) if (typeof waiter !== 'function') failing.push(waiter)
    settle(instance, 'failed')
  }
}

function settle(instance: Instance, state: 'done' | 'failed'): void {
  instance.state = state
  for (const waiter of instance.waiters ?? []) if (typeof waiter === 'function') waiter()
  instance.waiters = undefined
}
