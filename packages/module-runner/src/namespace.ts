import type { ExternalFetchResult, UserValue } from './types.ts'

type Namespace = Record<string, unknown>

export function createNamespace(): Namespace {
  return Object.defineProperty(Object.create(null) as Namespace, Symbol.toStringTag, { value: 'Module' })
}

/** Configurable, so that test runners can spy on it. */
export function exportName(namespace: Namespace, name: string, get: () => unknown): void {
  Object.defineProperty(namespace, name, { enumerable: true, configurable: true, get })
}

/** `export * from`: the module's own names win. */
export function exportAll(namespace: Namespace, source: UserValue): void {
  if (source === namespace || Object(source) !== source || Array.isArray(source) || source instanceof Promise) return
  for (const name in source) {
    if (name !== 'default' && name !== '__esModule' && !(name in namespace))
      exportName(namespace, name, () => source[name])
  }
}

/** Fails as the built code would when it is linked, rather than give `undefined`. */
export function assertExports(
  namespace: Namespace,
  names: string[],
  url: string,
  type: ExternalFetchResult['type'],
): void {
  const missing = names.filter((name) => !(name in namespace))
  if (missing.length === 0) return
  const name = missing.at(-1)
  if (type === 'module') {
    throw new SyntaxError(`[vite] The requested module '${url}' does not provide an export named '${name}'`)
  }
  throw new SyntaxError(
    `[vite] Named export '${name}' not found. The requested module '${url}' is a CommonJS module, and Node cannot ` +
      `see all the exports of those. Take it from the default export:\n\n` +
      `import pkg from '${url}';\nconst {${missing.join(', ')}} = pkg;\n`,
  )
}
