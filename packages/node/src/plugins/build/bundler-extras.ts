// Options of the bundler that few builds set. Each is a plugin that exists only when it is asked for.
import path from 'node:path'
import { buildOf } from '../../bundler/scan/contexts.ts'
import { relativePath } from '../../paths/index.ts'
import type { BundlerResolveOptions, InputOptions, Plugin, PluginContext } from '../../plugin/types.ts'

export function bundlerExtras({ resolve = {}, checks }: InputOptions): (Plugin | false)[] {
  return [
    Boolean(resolve.alias || resolve.extensionAlias || resolve.modules) && fallbackResolvePlugin(resolve),
    checks?.circularDependency === true && cyclesPlugin(),
  ]
}

/** `rolldownOptions.resolve` applies only to what the project's own `resolve` has not found. */
function fallbackResolvePlugin(options: BundlerResolveOptions): Plugin {
  const empty = '\0empty-alias'
  return {
    name: 'vite:bundler-resolve',
    resolveId: {
      order: 'post',
      async handler(source, importer, { kind }) {
        for (const candidate of candidatesFor(source, options)) {
          const found = candidate === false ? empty : await this.resolve(candidate, importer, { kind })
          if (found) return found
        }
      },
    },
    load: { filter: { id: new RegExp(`^${empty}$`) }, handler: () => 'module.exports = {}' },
  }
}

function* candidatesFor(source: string, options: BundlerResolveOptions): Generator<string | false> {
  for (const [key, targets] of Object.entries(options.alias ?? {})) {
    const name = key.replace(/\$$/, '')
    if (source !== name && (name !== key || !source.startsWith(`${name}/`))) continue
    for (const target of [targets].flat()) yield target && target + source.slice(name.length)
  }
  const extension = path.extname(source)
  for (const other of options.extensionAlias?.[extension] ?? []) yield source.slice(0, -extension.length) + other
  if (!/^[\w@]/.test(source)) return
  for (const folder of options.modules ?? []) yield path.resolve(folder, source)
}

function cyclesPlugin(): Plugin {
  return {
    name: 'vite:check-cycles',
    buildEnd(error) {
      if (error) return
      for (const ids of findCycles(this)) {
        const message = `Circular dependency: ${ids.map((id) => relativePath(this.environment.config.root, id)).join(' -> ')}`
        buildOf(this)?.log('warn', { code: 'CIRCULAR_DEPENDENCY', message, ids })
      }
    },
  }
}

/** One cycle for each static import that leads back to a module on the current path. */
function* findCycles(context: PluginContext): Generator<string[]> {
  const seen = new Set<string>()
  const trail: string[] = []
  const pending = [context.getModuleIds() as Iterator<string>]
  while (pending.length > 0) {
    const { done, value: id } = pending.at(-1)!.next()
    if (done) {
      pending.pop()
      trail.pop()
    } else if (!seen.has(id)) {
      seen.add(id)
      trail.push(id)
      pending.push(context.getModuleInfo(id)!.importedIds.values())
    } else if (trail.includes(id)) {
      yield [...trail.slice(trail.indexOf(id)), id]
    }
  }
}
