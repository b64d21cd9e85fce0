// `vite/legacy`: builds for old browsers, with the options of @vitejs/plugin-legacy.
import { configPlugin, flagPlugin } from './legacy/config.ts'
import type { Options } from './legacy/options.ts'
import { renderPlugins } from './legacy/render.ts'
import { codedError } from './log/errors.ts'
import type { Plugin } from './plugin/types.ts'

export type { Options } from './legacy/options.ts'
export { cspHashes } from './legacy/snippets.ts'

export default function legacy(options: Options = {}): Plugin[] {
  const { renderLegacyChunks = true, renderModernChunks = true } = options
  if (!renderLegacyChunks && !renderModernChunks) {
    throw codedError('INVALID_OPTION', '`renderLegacyChunks` and `renderModernChunks` cannot be both false')
  }
  return [configPlugin(options), flagPlugin(renderLegacyChunks), ...renderPlugins(options)]
}
