import type { Plugin } from '../../plugin/types.ts'

/** Runs while at least one call is under way, so that calls which overlap count once. */
class Clock {
  total = 0
  #calls = 0
  #since = 0

  start(): this {
    if (this.#calls++ === 0) this.#since = performance.now()
    return this
  }

  stop(): void {
    if (--this.#calls === 0) this.total += performance.now() - this.#since
  }
}

export class HookClocks {
  readonly #clocks = new Map<Plugin, Record<string, Clock>>()

  start(plugin: Plugin, hook: string): Clock {
    let clocks = this.#clocks.get(plugin)
    if (!clocks) this.#clocks.set(plugin, (clocks = {}))
    return (clocks[hook] ??= new Clock()).start()
  }

  totals(): Map<string, number> {
    const totals = new Map<string, number>()
    for (const [{ name }, clocks] of this.#clocks) {
      for (const [hook, { total }] of Object.entries(clocks)) {
        totals.set(`${name} ${hook}`, (totals.get(`${name} ${hook}`) ?? 0) + total)
      }
    }
    return totals
  }
}
