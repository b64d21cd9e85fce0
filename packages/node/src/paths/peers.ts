// Loads packages on demand: optional peers from the project, and this package's own dependencies.
import { createRequire } from 'node:module'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { codedError } from '../log/errors.ts'

/** Finds an optional peer in the project, or else beside this package. */
export function resolveFromProject(name: string, root: string): string | undefined {
  // From inside node_modules, Node does not read the project's package.json, which it could not decode if it is UTF-16.
  for (const from of [path.join(root, 'node_modules/index.js'), import.meta.url]) {
    try {
      return createRequire(from).resolve(name)
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error
    }
  }
  return undefined
}

function locatePeer(name: string, root: string, purpose?: string): string {
  const file = resolveFromProject(name, root)
  if (file) return file
  const reason = purpose ? ` It is needed for ${purpose}.` : ''
  throw codedError('MISSING_PEER', `"${name}" not found.${reason} Install it with \`npm install -D ${name}\`.`)
}

/** Loads an optional peer, or says how to install it. */
export function requireFromProject<Module>(name: string, root: string, purpose?: string): Module {
  return requireDependency(locatePeer(name, root, purpose))
}

export async function importFromProject<Module>(name: string, root: string, purpose?: string): Promise<Module> {
  return import(pathToFileURL(locatePeer(name, root, purpose)).href)
}

/** Loads one of this package's own dependencies at the moment of need, without an `await`. */
export function requireDependency<Module>(name: string): Module {
  return createRequire(import.meta.url)(name)
}
