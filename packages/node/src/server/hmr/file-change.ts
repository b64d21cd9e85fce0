// From a watcher's event to plugins' hooks, and on to each environment's update.
import fs from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { readText } from '../../code/read.ts'
import { getEnvFilesForMode } from '../../config/env.ts'
import { warnFutureDeprecation } from '../../config/future.ts'
import { createBareContext } from '../../config/hooks.ts'
import { colors } from '../../log/colors.ts'
import { createDebugger } from '../../log/debug.ts'
import { normalizePath, relativePath, shortPath } from '../../paths/index.ts'
import { toError } from '../../plugin/context.ts'
import { getHookHandler } from '../../plugin/hooks.ts'
import type { Plugin } from '../../plugin/types.ts'
import type { DevEnvironment } from '../environment.ts'
import { reportError } from '../errors.ts'
import { type EnvironmentModuleNode, nextTimestamp } from '../graph/node.ts'
import type { HmrContext, HotUpdateOptions, ViteDevServer } from '../types.ts'
import { updateModules } from './update.ts'

const debug = createDebugger('vite:hmr')

export async function handleFileChange(
  server: ViteDevServer,
  type: HotUpdateOptions['type'],
  rawFile: string,
): Promise<void> {
  const file = normalizePath(rawFile)
  const environments = Object.values(server.environments)
  const notified = environments.map(({ pluginContainer }) => pluginContainer.watchChange(file, { event: type }))
  // One plugin's failure must not leave the old code in place.
  for (const outcome of await Promise.allSettled(notified)) {
    if (outcome.status === 'rejected') reportError(server.environments.client, toError(outcome.reason))
  }
  for (const { moduleGraph, _walk: walk } of environments) {
    walk?.onFileChange(file)
    if (type === 'delete') moduleGraph.onFileDelete(file)
    else moduleGraph.onFileChange(file)
  }

  const { config } = server
  // Tools that turn updates off, such as test runners, also decide for themselves when to start again.
  if (config.server.hmr === false) return
  if (restartsServer(server, file)) {
    const message = `${relativePath(process.cwd(), file)} changed, restarting server...`
    config.logger.info(colors.green(message), { clear: true, timestamp: true })
    return server.restart()
  }
  debug?.(`[file ${type}] ${colors.dim(file)}`)

  const change = { type, file, timestamp: nextTimestamp(), read: () => readSavedFile(file), server }
  const plans = new Map(environments.map((environment) => [environment, planFor(environment, change)]))
  for (const [environment, plan] of plans) {
    try {
      await askPlugins(environment, plans)
    } catch (error) {
      plan.error = toError(error)
    }
  }

  async function apply(environment: DevEnvironment): Promise<void> {
    const { options, error } = plans.get(environment)!
    if (error) return reportError(environment, error)
    if (options.modules.length > 0 || (file.endsWith('.html') && environment.name === 'client')) {
      updateModules(environment, shortPath(file, config.root), options.modules, change.timestamp)
    } else {
      debug?.(`(${environment.name}) [no modules matched] ${colors.dim(file)}`)
    }
  }
  await (config.server.hotUpdateEnvironments?.(server, apply) ?? Promise.all(environments.map(apply)))
}

function restartsServer({ config }: ViteDevServer, file: string): boolean {
  return (
    file === config.configFile ||
    config.configFileDependencies.includes(file) ||
    getEnvFilesForMode(config.mode, config.envDir).includes(file)
  )
}

interface Plan {
  options: HotUpdateOptions
  error?: Error
}

function planFor({ moduleGraph }: DevEnvironment, change: Omit<HotUpdateOptions, 'modules'>): Plan {
  const waiting = change.type === 'create' ? moduleGraph._hasResolveFailedErrorModules : []
  return {
    options: { ...change, modules: [...new Set([...(moduleGraph.getModulesByFile(change.file) ?? []), ...waiting])] },
  }
}

/** `handleHotUpdate` speaks for the client and SSR at once, so it runs in the client's turn. */
async function askPlugins(environment: DevEnvironment, plans: Map<DevEnvironment, Plan>): Promise<void> {
  const { options } = plans.get(environment)!
  for (const plugin of inHookOrder(environment.plugins)) {
    if (plugin.hotUpdate) {
      const context = environment.pluginContainer.minimalContext
      options.modules = (await getHookHandler(plugin.hotUpdate).call(context, options)) || options.modules
    } else if (environment.name === 'client' && options.type === 'update') {
      await askOlderHook(plugin, options, plans.get(options.server.environments.ssr)!.options)
    }
  }
}

const olderContexts = new WeakMap<HotUpdateOptions, HmrContext>()

async function askOlderHook(plugin: Plugin, client: HotUpdateOptions, ssr: HotUpdateOptions): Promise<void> {
  const { server, file, timestamp, read } = client
  warnFutureDeprecation(server.config, 'removePluginHookHandleHotUpdate', `Used in plugin "${plugin.name}".`)
  const graph = server._mixedGraph
  // One object goes to every plugin, since some replace `read` for those that come after.
  const context = olderContexts.get(client) ?? { file, timestamp, read, server, modules: [] }
  olderContexts.set(client, context)
  const wrap = (node: EnvironmentModuleNode) => graph.getBackwardCompatibleModuleNode(node)
  context.modules = [...new Set([...client.modules, ...ssr.modules].map(wrap))]

  const hook = getHookHandler(plugin.handleHotUpdate!)
  const chosen = (await hook.call(createBareContext(server.config.logger, true), context)) || context.modules
  client.modules = chosen.flatMap((module) => module._clientModule ?? [])
  ssr.modules = chosen.flatMap((module) => module._ssrModule ?? [])
}

function inHookOrder(plugins: readonly Plugin[]): Plugin[] {
  const rank = (plugin: Plugin) => {
    const { order } = (plugin.hotUpdate ?? plugin.handleHotUpdate) as { order?: string }
    return Number(order === 'post') - Number(order === 'pre')
  }
  return plugins.filter((plugin) => plugin.hotUpdate ?? plugin.handleHotUpdate).sort((a, b) => rank(a) - rank(b))
}

/** Some editors empty a file a moment before they fill it. */
async function readSavedFile(file: string): Promise<string> {
  for (let tries = 10; tries > 0 && fs.statSync(file).size === 0; tries--) await sleep(10)
  return readText(file)
}
