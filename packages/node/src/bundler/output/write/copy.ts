import fs from 'node:fs'
import path from 'node:path'

/** Copies what links point to, as a server would serve it. `skipped` holds real paths. */
export function copyFolder(from: string, to: string, skipped: readonly string[]): void {
  const real = fs.realpathSync(from)
  if (skipped.includes(real)) return
  fs.mkdirSync(to, { recursive: true })
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [path.join(from, entry.name), path.join(to, entry.name)]
    const kind = entry.isSymbolicLink() ? fs.statSync(source, { throwIfNoEntry: false }) : entry
    // Skipping the folders above ends a loop of links.
    if (kind?.isDirectory()) copyFolder(source, target, [...skipped, real])
    else if (kind?.isFile()) copyUnlessTaken(source, target)
  }
}

/** A built file wins over a copied one. */
function copyUnlessTaken(source: string, target: string): void {
  try {
    fs.copyFileSync(source, target, fs.constants.COPYFILE_EXCL | fs.constants.COPYFILE_FICLONE)
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error
  }
}
