import { createRequire } from 'node:module'

// To `import` a CommonJS package, Node would first start its WebAssembly lexer.
export const colors: typeof import('picocolors') = createRequire(import.meta.url)('picocolors')
