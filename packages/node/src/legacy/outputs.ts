import path from 'node:path'
import type { ResolvedBuildEnvironmentOptions } from '../build/options.ts'
import { withPlanHooks } from '../bundler/output/chunk-hooks.ts'
import type { ChunkFileNamesFunction, NormalizedOutputOptions, OutputOptions } from '../bundler/output/types.ts'
import type { Plugin } from '../plugin/types.ts'

/** Rides in the options, which hooks may copy, to say which output they describe. */
const LEGACY_MARK: Plugin = withPlanHooks({ name: 'vite:legacy-output' }, { lowersChunks: true })

export function isLegacyOutput(options: object): boolean {
  return [(options as NormalizedOutputOptions).plugins].flat().includes(LEGACY_MARK)
}

/** Puts a legacy output before each output of the build, or in its place. */
export function addLegacyOutputs(build: ResolvedBuildEnvironmentOptions, keepsModern: boolean): void {
  const given = [build.rolldownOptions.output ?? {}].flat()
  if (given.some(isLegacyOutput)) return
  const standard = path.posix.join(build.assetsDir, '[name]-[hash].js')
  const legacy = given.map((output): OutputOptions => ({
    ...output,
    format: 'es',
    entryFileNames: legacyNames(output.entryFileNames ?? standard),
    chunkFileNames: legacyNames(output.chunkFileNames ?? standard),
    minify: es5Minify(output.minify ?? build.minify === 'oxc'),
    plugins: [...[output.plugins ?? []].flat(), LEGACY_MARK],
  }))
  build.rolldownOptions.output = keepsModern ? [...legacy, ...given] : legacy
}

/** The minifier then adds no syntax that the lowered code does not have already. */
export function es5Minify(minify: OutputOptions['minify']): OutputOptions['minify'] {
  if (!minify || minify === 'dce-only') return minify
  const steps = minify === true ? {} : minify
  return { ...steps, compress: { ...(typeof steps.compress === 'object' && steps.compress), target: 'es5' } }
}

function legacyNames(names: string | ChunkFileNamesFunction): string | ChunkFileNamesFunction {
  if (typeof names === 'function') return (chunk) => legacyNames(names(chunk)) as string
  if (names.includes('[name]')) return names.replace('[name]', '[name]-legacy')
  return names.replace(/(\.[^/]*)?$/, '-legacy$1')
}
