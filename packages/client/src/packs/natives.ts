// The modules that the browser has loaded itself, as packed modules see them.
import { type Namespace, type NativeImport, WHOLE } from './definition.ts'

export const natives = new Map<string, Namespace>()

/** Names from CommonJS have the values of this moment, as with the statements that import analysis writes. */
export function readNative([url, names, likeNode]: NativeImport): Namespace {
  const loaded = natives.get(url)!
  if (!names) return loaded
  const exports = loaded.default as Namespace
  const isCompiled = !likeNode && exports?.__esModule
  const isWhole = names.includes(WHOLE)
  if (isWhole && isCompiled) return exports
  const hasMembers = isWhole && !Array.isArray(exports) && typeof exports !== 'string'
  const view: Namespace = hasMembers ? { ...exports, default: exports } : isWhole ? { default: exports } : {}
  for (const name of names) {
    if (name !== WHOLE) view[name] = name === 'default' && !isCompiled ? exports : exports[name]
  }
  return view
}
