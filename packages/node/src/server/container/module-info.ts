import type { ModuleInfo } from '../../plugin/types.ts'
import type { EnvironmentModuleNode } from '../graph/node.ts'

const ids = (nodes: Set<EnvironmentModuleNode>) => [...nodes].flatMap(({ id }) => id ?? [])

/** What `getModuleInfo` gives in dev, where the graph does not tell dynamic imports from static ones. */
export function moduleInfoOf(node: EnvironmentModuleNode): ModuleInfo {
  return {
    id: node.id!,
    meta: node.meta ?? {},
    code: null,
    isEntry: false,
    moduleSideEffects: true,
    inputFormat: 'es',
    exports: [],
    dynamicImporters: [],
    dynamicallyImportedIds: [],
    get importers() {
      return ids(node.importers)
    },
    get importedIds() {
      return ids(node.importedModules)
    },
  }
}
