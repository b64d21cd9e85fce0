import path from 'node:path'
import type { InvalidatePayload } from '../../../../../types/customEvent.js'
import type { Update } from '../../../../../types/hmrPayload.js'
import { colors } from '../../log/colors.ts'
import { shortPath } from '../../paths/index.ts'
import type { DevEnvironment } from '../environment.ts'
import { type EnvironmentModuleNode, nextTimestamp } from '../graph/node.ts'
import { hotPath, needsImportQuery } from '../transform/urls.ts'
import { findBoundaries } from './boundaries.ts'
import { keepIfMissed } from './missed.ts'

/** Invalidates modules and tells clients how to take the change. `file` is relative to the root. */
export function updateModules(
  environment: DevEnvironment,
  file: string,
  modules: EnvironmentModuleNode[],
  timestamp: number,
  firstInvalidatedBy?: string,
): void {
  const updates: Update[] = []
  const invalidated = new Set<EnvironmentModuleNode>()
  const visited = new Set<EnvironmentModuleNode>()
  let reload: string | undefined = modules.length === 0 ? '' : undefined

  for (const node of modules) {
    const boundaries = findBoundaries(node, visited)
    environment.moduleGraph.invalidateModule(node, invalidated, timestamp, true)
    if (!boundaries) reload ??= ''
    for (const { boundary, acceptedVia, isWithinCircularImport } of boundaries ?? []) {
      if (hotPath(acceptedVia.url) === firstInvalidatedBy) reload = ' (circular import invalidate)'
      const isScript = boundary.type === 'js'
      updates.push({
        type: isScript ? 'js-update' : 'css-update',
        timestamp,
        path: hotPath(boundary.url),
        acceptedPath: hotPath(acceptedVia.url),
        explicitImportRequired: isScript && needsImportQuery(acceptedVia.url),
        isWithinCircularImport,
        firstInvalidatedBy,
      })
    }
  }

  // A page that is only watched, as by a style sheet that scans it, still has to be loaded again.
  const isPage = file.endsWith('.html') && environment.name === 'client' && modules.every(({ type }) => type !== 'js')
  const logOptions = { clear: !firstInvalidatedBy, timestamp: true }
  if (reload !== undefined || isPage) {
    environment.logger.info(colors.green('page reload ') + colors.dim(file + (reload ?? '')), logOptions)
    const { root, server } = environment.config
    const onlyThatPage = isPage && !server.middlewareMode && updates.length === 0
    environment.hot.send({
      type: 'full-reload',
      triggeredBy: path.resolve(root, file),
      path: onlyThatPage ? `/${file}` : '*',
    })
  } else if (updates.length > 0) {
    const paths = [...new Set(updates.map((update) => update.path))]
    environment.logger.info(colors.green('hmr update ') + colors.dim(paths.join(', ')), logOptions)
    environment.hot.send({ type: 'update', updates })
    keepIfMissed(environment, updates)
  }
}

/** Tells clients of modules that lost their last importer. A new timestamp makes them run if they come back. */
export function pruneModules(environment: DevEnvironment, modules: Set<EnvironmentModuleNode>): void {
  const timestamp = nextTimestamp()
  for (const node of modules) {
    // Its own URL may be in its code, as with Fast Refresh.
    if (node.importers.has(node)) environment.moduleGraph.invalidateModule(node, undefined, timestamp, true, true)
    Object.assign(node, { lastHMRTimestamp: timestamp, lastHMRInvalidationReceived: false })
  }
  environment.hot.send({ type: 'prune', paths: [...modules].map(({ url }) => hotPath(url)) })
}

/** Answers `import.meta.hot.invalidate()`. Every client sends it, and the first one counts. */
export function passUpdateOn(
  environment: DevEnvironment,
  { path: url, message, firstInvalidatedBy }: InvalidatePayload,
): void {
  const node = environment.moduleGraph._nodeAt(url)
  if (!node?.isSelfAccepting || node.lastHMRTimestamp === 0 || node.lastHMRInvalidationReceived) return
  node.lastHMRInvalidationReceived = true
  const reason = message ? ` ${message}` : ''
  environment.logger.info(colors.yellow('hmr invalidate ') + colors.dim(url) + reason, { timestamp: true })
  const importers = [...node.importers].filter((importer) => importer !== node)
  const file = shortPath(node.file!, environment.config.root)
  updateModules(environment, file, importers, node.lastHMRTimestamp, firstInvalidatedBy)
}
