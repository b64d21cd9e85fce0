import { scriptAddon } from '../../addon/script.ts'
import { withNative } from '../../plugin/native.ts'
import type { Plugin } from '../../plugin/types.ts'

const RUNTIME_RE = new RegExp(String.raw`^\0?(?:@oxc-project/runtime/|vite/dynamic-import-helper\.js$)`)

/** Serves the helpers that compiled code imports, so that no project has to install them. */
export function oxcRuntimePlugin(): Plugin {
  const filter = { id: RUNTIME_RE }
  const plugin: Plugin = {
    name: 'builtin:oxc-runtime',
    resolveId: {
      filter,
      order: 'pre',
      handler: (id) => (scriptAddon().runtimeModule(id) === null ? null : id.startsWith('\0') ? id : `\0${id}`),
    },
    load: { filter, order: 'pre', handler: (id) => scriptAddon().runtimeModule(id) },
  }
  return withNative(plugin, (environment) => (environment?.config.command === 'build' ? { kind: 'none' } : undefined))
}
