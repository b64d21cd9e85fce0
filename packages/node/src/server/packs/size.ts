// Whether an app is large enough for packs, which `server.packs: 'auto'` decides once.
import fs from 'node:fs'
import { performance } from 'node:perf_hooks'
import { setTimeout as sleep } from 'node:timers/promises'
import { resolvePath } from '../../paths/index.ts'
import type { DevEnvironment } from '../environment.ts'

/** From about this many modules on, the browser spends more time on requests than on code. */
const LARGE_APP = 300
/** A root may hold much that is not the app's. */
const MOST_FOLDERS = 1000
/** A plugin may hold a module back until the browser has done something, so a graph is not awaited for ever. */
const PATIENCE = 3000
const GLANCE = 100
const SOURCE_RE = /(?<!\.(?:d|test|spec|stories))\.(?:m?[jt]s|[jt]sx|vue|svelte)$/
const FOREIGN_RE = /^(?:\.|(?:node_modules|vendor|coverage|__tests__)$)/

/** Lazy routes, and pages that a framework makes, are not in the graph until they are opened. Their files are there. */
export function hasManySources({ config }: DevEnvironment): boolean {
  const skipped = [config.publicDir, config.cacheDir, resolvePath(config.root, config.build.outDir)]
  const folders = [config.root]
  let count = 0
  for (let index = 0; index < Math.min(folders.length, MOST_FOLDERS) && count < LARGE_APP; index++) {
    for (const entry of entriesOf(folders[index])) {
      const path = `${folders[index]}/${entry.name}`
      if (!entry.isDirectory()) count += Number(SOURCE_RE.test(entry.name))
      else if (!FOREIGN_RE.test(entry.name) && !skipped.includes(path)) folders.push(path)
    }
  }
  return count >= LARGE_APP
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true })
  } catch {
    return []
  }
}

/** Linked packages and virtual modules show only in the graph. `filling` settles when the first entries are in it. */
export async function hasLargeGraph({ moduleGraph }: DevEnvironment, filling: Promise<unknown>): Promise<boolean> {
  const nodes = moduleGraph.idToModuleMap
  const filled = filling.then(() => true)
  // Time that the thread spends at work, as in loading a compiler, is no sign that the graph has stopped growing.
  const idleTime = () => performance.eventLoopUtilization().idle
  let last = { size: 0, time: idleTime() }
  while (nodes.size < LARGE_APP && idleTime() - last.time < PATIENCE) {
    if (await Promise.race([filled, sleep(GLANCE, false, { ref: false })])) break
    if (nodes.size > last.size) last = { size: nodes.size, time: idleTime() }
  }
  return nodes.size >= LARGE_APP
}
