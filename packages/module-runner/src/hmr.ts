import type { HotPayload } from '../../../types/hmrPayload.js'
import type { HMRClient, HMRLogger } from '../../client/src/hmr/client.ts'
import { inOrder } from '../../client/src/hmr/in-order.ts'
import type { EvaluatedModuleNode, EvaluatedModules } from './evaluated-modules.ts'
import { unwrapId } from './ids.ts'
import type { ModuleRunner } from './runner.ts'
import type { ModuleRunnerOptions } from './types.ts'

export function resolveHmrLogger(hmr: ModuleRunnerOptions['hmr']): HMRLogger {
  const logger = typeof hmr === 'object' ? hmr.logger : undefined
  if (logger === false) return { debug() {}, error() {} }
  return (
    logger ?? { debug: (...parts) => console.log('[vite]', ...parts), error: (error) => console.log('[vite]', error) }
  )
}

/** Applies the environment's messages one after the other. A failure is logged, since nobody awaits an update. */
export function createUpdateHandler(runner: ModuleRunner): (payload: HotPayload) => Promise<void> {
  return inOrder(async (payload: HotPayload) => {
    const client = runner.hmrClient
    if (client) await apply(runner, client, payload).catch((error: Error) => client.logger.error(error))
  })
}

async function apply(runner: ModuleRunner, client: HMRClient, payload: HotPayload): Promise<void> {
  switch (payload.type) {
    case 'connected':
      return client.logger.debug('connected.')
    case 'custom':
      return client.notifyListeners(payload.event, payload.data)
    case 'update': {
      await client.notifyListeners('vite:beforeUpdate', payload)
      const scripts = payload.updates.filter(({ type }) => type === 'js-update')
      await Promise.all(
        scripts.map((update) => {
          return client.queueUpdate({
            ...update,
            path: unwrapId(update.path),
            acceptedPath: unwrapId(update.acceptedPath),
          })
        }),
      )
      return client.notifyListeners('vite:afterUpdate', payload)
    }
    case 'full-reload': {
      const entries = entriesOf(runner.evaluatedModules, payload.triggeredBy?.replaceAll('\\', '/'))
      if (entries.length === 0) return
      client.logger.debug('program reload')
      await client.notifyListeners('vite:beforeFullReload', payload)
      runner.evaluatedModules.clear()
      for (const { url } of entries) {
        await runner.import(url).catch((error: Error & { code?: string }) => {
          if (!runner.isClosed() && error?.code !== 'ERR_OUTDATED_OPTIMIZED_DEP') client.logger.error(error)
        })
      }
      return
    }
    case 'prune':
      await client.notifyListeners('vite:beforePrune', payload)
      return client.prunePaths(payload.paths)
    case 'error':
      await client.notifyListeners('vite:error', payload)
      return client.logger.error(`Internal Server Error\n${payload.err.message}\n${payload.err.stack}`)
  }
}

/** The modules that were imported from outside and lead to `file`, or to any module. */
function entriesOf(modules: EvaluatedModules, file: string | undefined): EvaluatedModuleNode[] {
  const reached = new Set(file ? modules.getModulesByFile(file) : modules.idToModuleMap.values())
  for (const { importers } of reached) {
    for (const id of importers) {
      const importer = modules.getModuleById(id)
      if (importer) reached.add(importer)
    }
  }
  const entries = [...reached].filter(({ importers }) => importers.size === 0)
  // In a cycle even the entry has an importer. It is the one that was fetched first.
  const first = entries.length === 0 && [...modules.idToModuleMap.values()].find((node) => reached.has(node))
  return first ? [first] : entries
}
