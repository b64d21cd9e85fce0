import fs from 'node:fs'
import path from 'node:path'
import { cleanUrl, isFile, normalizePath } from '../paths/index.ts'

interface PublicConfig {
  publicDir: string
}

const listings = new WeakMap<PublicConfig, Set<string>>()

/**
 * Lists `publicDir` as URL paths such as `/icons/a.svg`. From then on `checkPublicFile` trusts the set, so the
 * caller keeps it current. Gives nothing when a symbolic link makes a listing unreliable.
 */
export async function initPublicFiles(config: PublicConfig): Promise<Set<string> | undefined> {
  const files = new Set<string>()
  const pending = config.publicDir ? [''] : []
  for (const folder of pending) {
    const entries = await fs.promises.readdir(config.publicDir + folder, { withFileTypes: true }).catch(() => [])
    for (const entry of entries) {
      if (entry.isSymbolicLink()) return
      if (entry.isDirectory()) pending.push(`${folder}/${entry.name}`)
      else files.add(`${folder}/${entry.name}`)
    }
  }
  listings.set(config, files)
  return files
}

/** The file in `publicDir` that a decoded, root-relative URL names. */
export function checkPublicFile(url: string, config: PublicConfig): string | undefined {
  if (!config.publicDir || url[0] !== '/') return
  const name = cleanUrl(url)
  const file = path.join(config.publicDir, name)
  if (!file.startsWith(path.join(config.publicDir, path.sep))) return
  const exists = listings.get(config)?.has(path.posix.normalize(name)) ?? isFile(file)
  return exists ? normalizePath(file) : undefined
}
