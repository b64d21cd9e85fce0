import { requireFromProject, resolveFromProject } from '../../paths/index.ts'
import type { StyleMap } from '../maps.ts'

export interface SassResult {
  css: string
  loadedUrls: URL[]
  sourceMap?: StyleMap
}

interface AsyncCompiler {
  compileStringAsync(source: string, options: object): Promise<SassResult>
  dispose?(): Promise<void>
}

interface SassPackage extends AsyncCompiler {
  compileString(source: string, options: object): SassResult
  initAsyncCompiler?(): Promise<AsyncCompiler>
}

const packages = new Map<string, { sass: SassPackage; embedded: boolean }>()
const compilers = new Map<SassPackage, Promise<AsyncCompiler>>()
let holders = 0

export function loadSass(root: string): { sass: SassPackage; embedded: boolean } {
  if (!packages.has(root)) {
    const embedded = resolveFromProject('sass-embedded', root) !== undefined || !resolveFromProject('sass', root)
    const name = embedded ? 'sass-embedded' : 'sass'
    packages.set(root, { sass: requireFromProject(name, root, '.scss and .sass files'), embedded })
  }
  return packages.get(root)!
}

/** Keeps the compiler's process for the next sheet, until the returned function is called. */
export function holdSassCompiler(): () => Promise<void> {
  holders++
  return async () => {
    if (--holders > 0) return
    const running = [...compilers.values()]
    compilers.clear()
    await Promise.allSettled(running.map(async (compiler) => (await compiler).dispose?.()))
  }
}

export async function compileAsync(sass: SassPackage, source: string, options: object): Promise<SassResult> {
  const release = holdSassCompiler()
  try {
    if (!compilers.has(sass)) compilers.set(sass, sass.initAsyncCompiler?.() ?? Promise.resolve(sass))
    return await (await compilers.get(sass)!).compileStringAsync(source, options)
  } finally {
    await release()
  }
}
