import fs from 'node:fs'
import { escapeRegExp } from '../code/spelling.ts'
import { ancestors, resolvePath, tryStat } from '../paths/index.ts'
import type { Plugin } from '../plugin/types.ts'
import type { Alias } from '../resolve/options.ts'

/** Reads `~name` as the package or alias `name`. Other such ids, like the virtual `~icons/x`, are left alone. */
export function tildePlugin(): Plugin {
  return {
    name: 'vite:webpack-tilde',
    config: {
      order: 'post',
      handler(config) {
        const given = config.resolve?.alias ?? []
        const aliases: Alias[] = Array.isArray(given)
          ? given
          : Object.entries(given).map(([find, replacement]) => ({ find, replacement }))
        const withTilde = aliases.flatMap((alias) =>
          typeof alias.find === 'string' ? { ...alias, find: `~${alias.find}` } : [],
        )
        const names = installedNames(resolvePath(config.root ?? '')).map(escapeRegExp)
        const packages = { find: new RegExp(`^~(?=(?:${names.join('|')})(?:$|[/?]))`), replacement: '' }
        // The user's own aliases come first, which returning a partial config would reverse.
        config.resolve = {
          ...config.resolve,
          alias: [...aliases, ...withTilde, ...(names.length > 0 ? [packages] : [])],
        }
      },
    },
  }
}

/** Packages and scopes. */
function installedNames(root: string): string[] {
  const folders = [...ancestors(root)].map((folder) => resolvePath(folder, 'node_modules'))
  const names = folders.filter((folder) => tryStat(folder)?.isDirectory()).flatMap((folder) => fs.readdirSync(folder))
  return [...new Set(names)].filter((name) => !name.startsWith('.')).sort()
}
