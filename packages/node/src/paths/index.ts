export * from './normalize.ts'
export * from './own.ts'
export * from './packages.ts'
export * from './urls.ts'
