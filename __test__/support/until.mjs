import { setTimeout as sleep } from 'node:timers/promises'

const PATIENCE = 60_000

/** Polls until `check` gives something truthy, and returns that. `describe` names what never came. */
export async function until(check, describe = () => String(check)) {
  const deadline = Date.now() + PATIENCE
  for (let cause; ; await sleep(25)) {
    try {
      const value = await check()
      if (value) return value
    } catch (error) {
      cause = error
    }
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${describe()}`, { cause })
  }
}
