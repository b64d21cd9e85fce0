import { colors } from '../log/colors.ts'
import { isInside, resolvePath } from '../paths/normalize.ts'
import { resolveEnvPrefix } from './env.ts'
import { toArray } from './merge.ts'
import type { ResolvedConfig, UserConfig } from './types.ts'

function* problems(user: UserConfig, config: ResolvedConfig): Generator<string> {
  if (resolveEnvPrefix(user).some((prefix) => /\s/.test(prefix))) {
    yield '`envPrefix` has a value with whitespace, which no variable name can match.'
  }
  const outDir = resolvePath(config.root, config.build.outDir)
  if (outDir === config.root || isInside(outDir, config.root)) {
    yield 'build.outDir must not be the same directory of root or one above it: the output could replace sources.'
  }
  if (Object.keys(Object(user.define?.['process.env'])).some((name) => name.toUpperCase() === 'PATH')) {
    yield '`define` gives "process.env" every variable of the process, secrets too. List only those that the app needs.'
  }
  if (config.build.minify && !['oxc', 'terser', 'esbuild'].includes(String(config.build.minify))) {
    yield `build.minify is "${config.build.minify}", so nothing is minified. Set it to "oxc", "terser" or "esbuild".`
  }
  const outputs = toArray(config.build.rolldownOptions.output ?? [])
  if (outputs.some(({ assetFileNames }) => assetFileNames !== outputs[0].assetFileNames)) {
    yield 'assetFileNames differs between the outputs of build.rolldownOptions.output. Give all the same pattern.'
  }
}

/** Reports settings that are accepted, but do not do what their author will expect. */
export function warnAboutConfig(user: UserConfig, config: ResolvedConfig): void {
  for (const problem of problems(user, config)) config.logger.warnOnce(colors.yellow(`(!) ${problem}`))
}
