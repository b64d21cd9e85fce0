import { Resolver } from './native.ts'

export interface NodeResolveOptions {
  root: string
  /** Besides `import` or `require`. The default is what this Node uses. */
  conditions?: readonly string[]
  isRequire?: boolean
  isProduction?: boolean
  dedupe?: readonly string[]
  preserveSymlinks?: boolean
}

export interface NodeResolution {
  id: string
  format?: 'module' | 'commonjs'
}

const MAX_RESOLVERS = 16
const resolvers = new Map<string, Resolver>()

/** The file that Node would load, though a path may leave out its extension. Gives nothing for a built-in module. */
export function resolveForNode(
  id: string,
  importer: string | undefined,
  { root, conditions, isRequire, isProduction, dedupe, preserveSymlinks }: NodeResolveOptions,
): NodeResolution | undefined {
  const own = process.features.require_module ? ['node', 'module-sync'] : ['node']
  const mode = isProduction ? 'production' : 'development'
  const options = {
    root,
    conditions: (conditions ?? own).map((name) => (name === 'development|production' ? mode : name)),
    mainFields: [],
    extensions: ['.js', '.cjs', '.json', '.mjs', '.mts', '.ts', '.node'],
    dedupe,
    preserveSymlinks,
    live: true,
  }
  const key = JSON.stringify(options)
  if (!resolvers.has(key)) {
    if (resolvers.size >= MAX_RESOLVERS) resolvers.clear()
    resolvers.set(key, new Resolver(options))
  }
  const found = resolvers.get(key)!.resolve(id, importer, isRequire)
  return found && !found.external && !found.id.startsWith('__vite-')
    ? { id: found.id, format: found.format }
    : undefined
}
