import fs from 'node:fs'
import path from 'node:path'

/** Gives nothing where the path cannot be read, for whatever reason. */
export function tryStat(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false })
  } catch {
    return undefined
  }
}

export function isFile(file: string): boolean {
  return tryStat(file)?.isFile() ?? false
}

/** The folder, then each one above it. */
export function* ancestors(folder: string): Generator<string> {
  for (let last; folder !== last; last = folder, folder = path.dirname(folder)) yield folder
}

/** An entry's path may start at the root or at the working directory. Anything else may be a virtual module. */
export function locateEntry(entry: string, root: string): string {
  return !fs.existsSync(path.resolve(root, entry)) && fs.existsSync(entry) ? path.resolve(entry) : entry
}
