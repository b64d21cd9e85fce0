// When Node has nothing left to run, a promise that is still pending will stay so. The process would end in silence.
import { codedError } from '../log/errors.ts'

/** Work on an unreferenced thread or timer does not keep Node busy, and may still answer. */
const GRACE_MS = 3000

/** How to fail each awaited promise, oldest first. */
const pending = new Set<() => void>()
let grace: NodeJS.Timeout | undefined
let hasStalled = false

/** The newest is the likeliest cause: the others may be waiting for it. */
function failNewest(): void {
  hasStalled = true
  Array.from(pending).at(-1)?.()
}

function onIdle(): void {
  grace = setTimeout(failNewest, hasStalled ? 0 : GRACE_MS)
}

/** Settles as `promise` does, or fails with `explain()` once nothing is left that could settle it. */
export function failIfStalled<Value>(promise: PromiseLike<Value>, explain: () => Error): Promise<Value> {
  return new Promise((resolve, reject) => {
    const ending =
      <Outcome>(settle: (outcome: Outcome) => void) =>
      (outcome: Outcome) => {
        clearTimeout(grace)
        if (pending.delete(fail) && pending.size === 0) {
          process.off('beforeExit', onIdle)
          hasStalled = false
        }
        settle(outcome)
      }
    const fail = () => ending(reject)(explain())
    if (pending.add(fail).size === 1) process.on('beforeExit', onIdle)
    Promise.resolve(promise).then(ending(resolve), ending(reject))
  })
}

export function isThenable<Value>(value: Value | PromiseLike<Value>): value is PromiseLike<Value> {
  return typeof (value as PromiseLike<Value> | undefined)?.then === 'function'
}

export function stallError(subject: string, fields: { plugin?: string; hook?: string; id?: string } = {}): Error {
  const advice = 'Check that every path through it resolves or rejects, and that it does not wait for its own result.'
  const message = `${subject} returned a promise that never settles: nothing is left to run.\n${advice}`
  return Object.assign(codedError('NEVER_SETTLED', message), fields)
}

/** What a hook returned, as a promise that fails rather than stay pending for good. */
export function hookResult<Value>(
  result: Value | PromiseLike<Value>,
  { name: plugin }: { name: string },
  hook: string,
  id?: string,
): Value | Promise<Value> {
  if (!isThenable(result)) return result
  return failIfStalled(result, () =>
    stallError(`The "${hook}" hook of the plugin "${plugin}"`, { plugin, hook, ...(id && { id }) }),
  )
}
