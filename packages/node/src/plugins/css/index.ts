export { cssAnalysisPlugin } from './analysis.ts'
export { cssPlugin } from './compile.ts'
export { cssPostPlugin } from './post.ts'
