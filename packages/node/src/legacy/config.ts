// What the plugin changes in the config, and the value of `import.meta.env.LEGACY`.
import { withoutCode } from '../bundler/output/chunk-hooks.ts'
import { codedError } from '../log/errors.ts'
import { resolvePath } from '../paths/index.ts'
import type { Plugin } from '../plugin/types.ts'
import type { Options } from './options.ts'
import { addLegacyOutputs, isLegacyOutput } from './outputs.ts'
import { modernOnlyImport } from './snippets.ts'
import { modernVersions, toBuildTarget } from './targets.ts'

/** Both outputs share their modules, so the flag stays a name until the chunks are rendered. */
const IS_LEGACY = '__VITE_IS_LEGACY__'

export function configPlugin(options: Options): Plugin {
  const { renderLegacyChunks = true, renderModernChunks = true, modernTargets } = options
  let overridesTarget = false
  return {
    name: 'vite:legacy-config',
    api: { isBuiltIn: true },
    config(config, { command }) {
      const hasLegacy = command === 'build' && !config.build?.ssr && renderLegacyChunks
      if (command === 'build' && !config.build?.ssr) {
        const build = (config.build ??= {})
        // The oldest Chrome that takes the modern page's CSS has no `#rrggbbaa`.
        build.cssTarget ||= 'chrome61'
        // Legacy chunks carry their own styles, and no other output would write the single sheet.
        if (!renderModernChunks) build.cssCodeSplit = true
        if (hasLegacy || modernTargets) {
          overridesTarget = build.target !== undefined
          build.target = toBuildTarget(modernVersions(modernTargets, resolvePath(config.root ?? '')))
        }
      }
      if (!hasLegacy) return { define: { 'import.meta.env.LEGACY': 'false' } }
      return { define: { 'import.meta.env.LEGACY': IS_LEGACY }, worker: { plugins: () => [flagPlugin(false)] } }
    },
    configResolved(config) {
      if (config.command !== 'build' || config.build.ssr || config.isWorker) return
      if (config.build.lib)
        throw codedError(
          'INVALID_OPTION',
          `vite/legacy does not support library mode. Set build.target to 'es5' instead.`,
        )
      if (overridesTarget)
        config.logger.warn('vite/legacy overrode `build.target`. Pass `targets` or `modernTargets` to it instead.')
      if (!renderLegacyChunks) return
      config.isOutputOptionsForLegacyChunks = isLegacyOutput
      const clients = Object.values(config.environments).filter(({ consumer }) => consumer === 'client')
      for (const { build } of [config, ...clients]) addLegacyOutputs(build, renderModernChunks)
    },
  }
}

/** With `guardsEntries`, a modern entry does not run in a browser that falls back to the legacy chunks. */
export function flagPlugin(guardsEntries: boolean): Plugin {
  return {
    name: 'vite:legacy-flag',
    apply: 'build',
    renderChunk: withoutCode(function (chunk, output) {
      const isLegacy = isLegacyOutput(output)
      const isGuarded = guardsEntries && !isLegacy && chunk.isEntry && this.environment.config.consumer === 'client'
      return { markers: { [IS_LEGACY]: String(isLegacy) }, intro: isGuarded ? modernOnlyImport(chunk.name) : undefined }
    }),
  }
}
