// The names by which transformed code reaches its runner. Other evaluators, such as Vitest's, spell them out.
export const ssrModuleExportsKey = '__vite_ssr_exports__'
export const ssrImportKey = '__vite_ssr_import__'
export const ssrDynamicImportKey = '__vite_ssr_dynamic_import__'
export const ssrExportAllKey = '__vite_ssr_exportAll__'
export const ssrExportNameKey = '__vite_ssr_exportName__'
export const ssrImportMetaKey = '__vite_ssr_import_meta__'
/** Exported for code that imports it. No code that Vivace makes uses the name. */
export const ssrRolldownRuntimeKey = '__rolldown_runtime__'
