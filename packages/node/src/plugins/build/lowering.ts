import type { OutputOptions } from '../../bundler/output/types.ts'
import type { ResolvedBuildEnvironmentOptions } from '../../build/options.ts'
import type { ResolvedConfig } from '../../config/types.ts'
import type { Plugin } from '../../plugin/types.ts'

const targetsEs5 = ({ target }: ResolvedBuildEnvironmentOptions) => [target].flat().includes('es5')

function writesSystem({ lib, rolldownOptions }: ResolvedBuildEnvironmentOptions): boolean {
  const outputs: (OutputOptions | undefined)[] = [rolldownOptions?.output].flat()
  const formats = [...outputs.map((output) => output?.format), ...((lib && lib.formats) || [])]
  return formats.some((format) => format === 'system' || format === 'systemjs')
}

function hintAtOwnPlugin({ plugins, isWorker, build, logger }: ResolvedConfig): void {
  const usesOfficial = plugins.some(({ name, api }) => name === 'vite:legacy-config' && !api?.isBuiltIn)
  if (!usesOfficial || isWorker || build.ssr) return
  logger.info(`Hint: import legacy from 'vite/legacy' takes the options of @vitejs/plugin-legacy and is much faster.`)
}

/** Gives `build.target: 'es5'` and the format `system` their last step. Other builds never see it. */
export function loweringPlugin(): Plugin {
  return {
    name: 'vite:lower-chunks',
    configResolved: hintAtOwnPlugin,
    applyToEnvironment: ({ config: { build } }) => targetsEs5(build) || writesSystem(build),
    async renderChunk(code, chunk, { format, sourcemap }) {
      const isEs5 = targetsEs5(this.environment.config.build)
      if (!isEs5 && format !== 'system') return null
      const [{ lower }, { reportBigInts }] = await Promise.all([
        import('../../legacy/lower.ts'),
        import('../../legacy/verify.ts'),
      ])
      const lowered = await lower(code, chunk.fileName, {
        targets: isEs5 ? {} : undefined,
        system: format === 'system',
        helpers: format === 'es' || format === 'cjs' ? 'top' : 'wrapper',
        sourcemap: Boolean(sourcemap),
      })
      reportBigInts(this, chunk, lowered.bigInts, isEs5)
      return { code: lowered.code, map: lowered.map }
    },
    async generateBundle({ format }, bundle) {
      if (!targetsEs5(this.environment.config.build)) return
      const { assertEs5 } = await import('../../legacy/verify.ts')
      const chunks = Object.values(bundle).filter((file) => file.type === 'chunk')
      await Promise.all(chunks.map((chunk) => assertEs5(chunk, format === 'es' || format === 'cjs')))
    },
  }
}
