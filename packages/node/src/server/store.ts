import path from 'node:path'
import { devAddon, type NativeStore } from '../addon/dev.ts'
import type { ResolvedConfig } from '../config/types.ts'

/** Servers are often killed, so the cache is saved whenever work pauses. */
const PAUSE = 1000

/** The engine's results on disk, by the content that they came from. Plugins' hooks always run. */
class Store {
  private readonly native: NativeStore
  private readonly timer = setTimeout(() => this.native.commit(false), PAUSE).unref()

  constructor({ cacheDir, build, inlineConfig }: ResolvedConfig) {
    const directory = build.cache === false ? null : path.join(cacheDir, 'dev')
    this.native = new (devAddon().DevStore)(directory, Boolean(inlineConfig.forceOptimizeDeps))
  }

  /** For one batch of work. */
  use(): NativeStore {
    this.timer.refresh()
    return this.native
  }

  close(): void {
    clearTimeout(this.timer)
    this.native.commit(true)
  }
}

const stores = new WeakMap<ResolvedConfig, Store>()

export function storeOf(config: ResolvedConfig): Store {
  if (!stores.has(config)) stores.set(config, new Store(config))
  return stores.get(config)!
}

export function closeStore(config: ResolvedConfig): void {
  stores.get(config)?.close()
}
