export { assetPlugin } from './asset.ts'
export { assetImportMetaUrlPlugin, workerImportMetaUrlPlugin } from './import-meta-url.ts'
export { wasmHelperPlugin } from './wasm.ts'
export { workerPlugin } from './worker.ts'
