import { directoryOf, isWindows, toFileUrl } from './ids.ts'
import type { ModuleRunnerImportMeta } from './types.ts'

function refuse(message: string): never {
  throw new Error(`[module runner] ${message}`)
}

// A module that names `import.meta.env` begins by assigning it, so this is reached only by a detour.
const unavailableEnv = new Proxy({} as ModuleRunnerImportMeta['env'], {
  get: (_, name) =>
    refuse(`Dynamic access of "import.meta.env" is not supported. Write "import.meta.env.${String(name)}" in full.`),
})

export function createDefaultImportMeta(modulePath: string): ModuleRunnerImportMeta {
  const native = (path: string) => (isWindows ? path.replaceAll('/', '\\') : path)
  return {
    url: toFileUrl(modulePath),
    filename: native(modulePath),
    dirname: native(directoryOf(modulePath)),
    env: unavailableEnv,
    resolve: () => refuse('"import.meta.resolve" is not supported. In Node, pass createNodeImportMeta to the runner.'),
    glob: () =>
      refuse('"import.meta.glob" is replaced when a file is transformed, so it has to be called by that name.'),
  }
}

/** Adds what Node's own modules have. */
export function createNodeImportMeta(modulePath: string): ModuleRunnerImportMeta {
  const meta = createDefaultImportMeta(modulePath)
  return { ...meta, main: false, resolve: (specifier, parent = meta.url) => resolveInNode(specifier, String(parent)) }
}

// Node resolves from another parent only inside a resolve hook, so the parent travels there in the specifier.
const SCHEME = 'vivace-resolve:'
type NextResolve = (specifier: string, context: object) => unknown
const resolveHook = (specifier: string, context: object, next: NextResolve) => {
  if (!specifier.startsWith('vivace-resolve:')) return next(specifier, context)
  const [wanted, parentURL] = JSON.parse(specifier.slice(specifier.indexOf(':') + 1)) as string[]
  return next(wanted, { ...context, parentURL })
}
let isHooked = false

function resolveInNode(specifier: string, parent: string): string {
  if (/^\.{0,2}\//.test(specifier)) return new URL(specifier, parent).href
  if (!isHooked) {
    // Only on demand: before `registerHooks`, a hook costs a thread and slows every later import.
    const loader = process.getBuiltinModule('node:module') as {
      register(url: string): void
      registerHooks?(hooks: object): void
    }
    if (loader.registerHooks) loader.registerHooks({ resolve: resolveHook })
    else loader.register(`data:text/javascript,${encodeURIComponent(`export const resolve = ${resolveHook}`)}`)
    isHooked = true
  }
  return import.meta.resolve(SCHEME + JSON.stringify([specifier, parent]))
}
