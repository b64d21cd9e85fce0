// The modules that the browser has loaded itself, as packed modules see them.
import { type Namespace, type NativeImport, WHOLE } from './definition.ts'

export const natives = new Map<string, Namespace>()

/** Names from CommonJS have the values of this moment, as with the statements that import analysis writes. */
export function readNative([url, names, likeNode]: NativeImport): Namespace {
  const loaded = natives.get(url)!
  if (!names) return loaded
  const exports = loaded.default as Namespace
  const isCompiled = !likeNode && exports?.__esModule
  if (names[0] === WHOLE) {
    if (isCompiled) return exports
    return { ...(Array.isArray(exports) || typeof exports === 'string' ? {} : exports), default: exports }
  }
  const view: Namespace = {}
  for (const name of names) view[name] = name === 'default' && !isCompiled ? exports : exports[name]
  return view
}
