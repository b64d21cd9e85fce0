import type { Environment } from '../config/environment.ts'
import type { InputOptions } from '../plugin/types.ts'
import { renderOutput } from './output/index.ts'
import type { OutputOptions, RolldownOutput } from './output/types.ts'
import { Build } from './scan/build.ts'
import { resolveInputOptions } from './scan/options.ts'

/** One graph of modules, from which any number of outputs can be made. */
export interface Bundle {
  generate(output?: OutputOptions): Promise<RolldownOutput>
  write(output?: OutputOptions): Promise<RolldownOutput>
  /** Runs the build hooks alone, for a caller that only wants to know what is imported. */
  scan(): Promise<void>
  /** Saves the cache and runs `closeBundle`. */
  close(): Promise<void>
  readonly closed: boolean
  /** Every file that the build read or a plugin asked to watch, also after a failure. */
  readonly watchFiles: string[]
}

export interface BundleSettings {
  /** Where compiled modules are kept between processes. Without it nothing is kept. */
  cache?: { directory: string; name: string; ignoreExisting?: boolean }
  /** Sets `this.meta.watchMode`. */
  watchMode?: boolean
  /** An earlier bundle of the same input. What it compiled is reused for modules whose text is unchanged. */
  previous?: Bundle
}

const builds = new WeakMap<Bundle, Build>()

/** Runs the `options` hooks. Modules are scanned once, when the first output is asked for. */
export async function createBundle(
  input: InputOptions,
  environment?: Environment,
  settings: BundleSettings = {},
): Promise<Bundle> {
  const options = await resolveInputOptions(input, environment, settings.watchMode ?? false)
  const build = new Build(options, environment, settings, settings.previous && builds.get(settings.previous))
  const output = async (outputOptions: OutputOptions, isWrite: boolean) => {
    build.assertOpen()
    return renderOutput(build, outputOptions, isWrite)
  }
  const bundle: Bundle = {
    generate: (outputOptions = {}) => output(outputOptions, false),
    write: (outputOptions = {}) => output(outputOptions, true),
    scan: () => build.scan({ requestsOnly: true }),
    close: () => build.close(),
    get closed() {
      return build.closed
    },
    get watchFiles() {
      return build.watchFiles()
    },
  }
  builds.set(bundle, build)
  return bundle
}
