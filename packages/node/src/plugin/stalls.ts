// When Node has nothing left to run, a promise that is still pending will stay so. The process would end in silence.
import { codedError } from '../log/errors.ts'

/** Work on an unreferenced thread or timer does not keep Node busy, and may still answer. */
const GRACE_MS = 3000

/** How to fail each awaited promise, oldest first. */
const pending = new Set<() => void>()
let grace: NodeJS.Timeout | undefined
let isListening = false
let hasStalled = false

/** The newest is the likeliest cause: the others may be waiting for it. */
function failNewest(): void {
  hasStalled = true
  Array.from(pending).at(-1)?.()
}

/** It stays a listener until it has nothing to do, since hooks come and go by the thousand. */
function onIdle(): void {
  if (pending.size > 0) grace = setTimeout(failNewest, hasStalled ? 0 : GRACE_MS)
  else process.off('beforeExit', onIdle)
  isListening = pending.size > 0
}

/** Settles as `promise` does, or fails with `explain()` once nothing is left that could settle it. */
export function failIfStalled<Value>(promise: PromiseLike<Value>, explain: () => Error): Promise<Value> {
  if (!isListening) process.prependListener('beforeExit', onIdle)
  isListening = true
  return new Promise((resolve, reject) => {
    const stall = () => fail(explain())
    const fail = (error: unknown) => (forget(stall), reject(error))
    pending.add(stall)
    Promise.resolve(promise).then((value) => (forget(stall), resolve(value)), fail)
  })
}

function forget(stall: () => void): void {
  pending.delete(stall)
  hasStalled &&= pending.size > 0
  if (grace) clearTimeout(grace)
  grace = undefined
}

export function isThenable<Value>(value: Value | PromiseLike<Value>): value is PromiseLike<Value> {
  return typeof (value as PromiseLike<Value> | undefined)?.then === 'function'
}

export function stallError(subject: string, fields: { plugin?: string; hook?: string; id?: string } = {}): Error {
  const advice = 'Check that every path through it resolves or rejects, and that it does not wait for its own result.'
  const message = `${subject} returned a promise that never settles: nothing is left to run.\n${advice}`
  return Object.assign(codedError('NEVER_SETTLED', message), fields)
}

export function hookStallError({ name: plugin }: { name: string }, hook: string, id?: string): Error {
  return stallError(`The "${hook}" hook of the plugin "${plugin}"`, { plugin, hook, ...(id && { id }) })
}

/** What a hook returned, as a promise that fails rather than stay pending for good. */
export function hookResult<Value>(
  result: Value | PromiseLike<Value>,
  plugin: { name: string },
  hook: string,
): Value | Promise<Value> {
  return isThenable(result) ? failIfStalled(result, () => hookStallError(plugin, hook)) : result
}
