import { isBuiltin as isBuiltinOfNode } from 'node:module'
import type { PartialEnvironment } from '../config/environment.ts'
import { isBareImport } from '../paths/index.ts'
import { resolverOf } from './native.ts'

export function isBuiltin(builtins: readonly (string | RegExp)[], id: string): boolean {
  return builtins.some((builtin) => (typeof builtin === 'string' ? builtin === id : id.search(builtin) >= 0))
}

/** Whether Node, or a runtime like it, provides the module. */
export function isNodeBuiltin(id: string): boolean {
  return /^(?:node|bun):/.test(id) || isBuiltinOfNode(id)
}

/** Whether a server environment leaves the import to its runtime, by `resolve.external` and `resolve.noExternal`. */
export function shouldExternalize(environment: PartialEnvironment, id: string, importer?: string): boolean {
  return isBareImport(id) && resolverOf(environment).shouldExternalize(id, importer)
}
