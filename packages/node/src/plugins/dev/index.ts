export { clientInjectPlugin } from './client-inject.ts'
export { importAnalysisPlugin } from './import-analysis.ts'
