import { dataOf, scriptAddon } from '../../addon/script.ts'
import type { Environment } from '../../config/environment.ts'
import type { ResolvedConfig } from '../../config/types.ts'
import type { Diagnostic } from '../../log/errors.ts'
import { CLIENT_ENTRY, cleanUrl, isInside, normalizePath } from '../../paths/index.ts'
import { createFilter } from '../../plugin/filter.ts'
import type { Plugin, TransformPluginContext } from '../../plugin/types.ts'
import { toHookResult } from './step.ts'

interface Watched {
  directories: string[]
  include: string
  exclude: string | null
  flags: string
}

interface Expansion {
  unresolved: string[]
  watched: Watched[]
  warnings: Diagnostic[]
}

export function importGlobPlugin(config: ResolvedConfig): Plugin {
  const { expand, ...hooks } = createExpander(config, { globs: true })
  return { name: 'vite:import-glob', ...hooks, transform: { filter: { code: 'import.meta.glob' }, handler: expand } }
}

export function dynamicImportVarsPlugin(config: ResolvedConfig): Plugin {
  const { expand, ...hooks } = createExpander(config, { variableImports: true })
  const excludesDependencies = Object.values(config.environments).every(({ build }) =>
    [build.dynamicImportVarsOptions?.exclude].flat().some((pattern) => String(pattern) === '/node_modules/'),
  )
  return {
    name: 'vite:dynamic-import-vars',
    ...hooks,
    transform: {
      filter: {
        id: { exclude: excludesDependencies ? [/node_modules/] : [] },
        code: /\bimport\s*\(\s*(?:\/\*[^`]*?\*\/\s*|\/\/.*\s*)*`[^`]*\$\{/,
      },
      handler(code, id) {
        const { include, exclude } = this.environment.config.build.dynamicImportVarsOptions ?? {}
        return id !== CLIENT_ENTRY && createFilter(include, exclude)(id) ? expand.call(this, code, id) : undefined
      },
    },
  }
}

/** Expands a module's patterns, and updates it when a file that matches one comes or goes. */
function createExpander(config: ResolvedConfig, kinds: { globs?: true; variableImports?: true }) {
  const watchedBy = new WeakMap<Environment, Map<string, Watched[]>>()
  let watchOutsideRoot: ((directories: string[]) => void) | undefined

  async function expand(this: TransformPluginContext, code: string, id: string) {
    const { environment } = this
    const resolved: Record<string, string | null> = {}
    const options = {
      ...kinds,
      resolved,
      root: config.root,
      restoreExtension: config.experimental.importGlobRestoreExtension,
      // No line moves, which is all that the dev server's maps need.
      sourcemap: config.command === 'build' && Boolean(environment?.config.build.sourcemap),
    }
    for (;;) {
      const outcome = await scriptAddon().expandImports(id, code, JSON.stringify(options)).run()
      const { unresolved, watched, warnings } = dataOf<Expansion>(outcome)
      for (const pattern of unresolved) resolved[pattern] = await resolvePattern(this, pattern, id)
      if (unresolved.length > 0) continue
      if (environment?.mode === 'dev') {
        watchedBy.set(environment, (watchedBy.get(environment) ?? new Map()).set(id, watched))
        watchOutsideRoot?.(watched.flatMap(({ directories }) => directories))
      }
      return toHookResult(this, outcome, id, code, warnings)
    }
  }

  const hooks: Pick<Plugin, 'configureServer' | 'hotUpdate'> = {
    configureServer({ watcher }) {
      watchOutsideRoot = (directories) => {
        const outside = directories.filter(
          (directory) => directory !== config.root && !isInside(config.root, directory),
        )
        if (outside.length > 0) watcher.add(outside)
      }
    },
    hotUpdate({ type, file, modules }) {
      if (type === 'update') return undefined
      const affected = [...(watchedBy.get(this.environment) ?? [])]
        .filter(([, watched]) => watched.some((entry) => matches(entry, file)))
        .flatMap(([id]) => this.environment.moduleGraph.getModuleById(id) ?? [])
      return affected.length > 0 ? [...modules, ...affected] : undefined
    },
  }
  return { expand, ...hooks }
}

function matches({ include, exclude, flags }: Watched, file: string): boolean {
  return new RegExp(include, flags).test(file) && !(exclude && new RegExp(exclude, flags).test(file))
}

async function resolvePattern(
  context: TransformPluginContext,
  pattern: string,
  importer: string,
): Promise<string | null> {
  const custom = { 'vite:import-glob': { isSubImportsPattern: pattern.startsWith('#') && pattern.includes('*') } }
  const found = await context.resolve(pattern, cleanUrl(importer), { custom }).catch(() => null)
  return found && !found.external ? normalizePath(found.id) : null
}
