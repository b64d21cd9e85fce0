// Chooses where minifying happens: module by module during the scan, or on whole chunks after the hooks.
import { getHookHandler } from '../../plugin/hooks.ts'
import type { Build } from '../scan/build.ts'
import { needsReadableCode, planHooksOf } from './chunk-hooks.ts'
import type { ResolvedOutput } from './options.ts'
import { ADDONS } from './render.ts'
import type { NormalizedOutputOptions, OutputMinifyOptions } from './types.ts'

const DECLARES_NOTHING = /^(?:#!.*)?(?:\s|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/|(["'])use \w+\1;?)*$/
/** The settings that a module can be compiled with. */
const PER_MODULE = new Set(['target', 'dropConsole', 'dropDebugger', 'toplevel', 'removeWhitespace'])

type Steps = { [Step in keyof OutputMinifyOptions]-?: false | Exclude<OutputMinifyOptions[Step], boolean | undefined> }

function minifySteps({ minify }: NormalizedOutputOptions): Steps | undefined {
  if (!minify || minify === 'dce-only') return undefined
  const { compress = true, mangle = true, codegen = true } = minify === true ? {} : minify
  const own = <Step>(step: Step | boolean) => (step === true ? {} : step) as Step | false
  return { compress: own(compress), mangle: own(mangle), codegen: own(codegen) }
}

function minifiesPerModule({ given, options, plugins }: ResolvedOutput): boolean {
  const steps = minifySteps(options)
  if (!steps || options.charset === 'ascii') return false
  const isPlain = ([key, value]: [string, unknown]) => {
    return value === undefined || (PER_MODULE.has(key) && (value !== false || key.startsWith('drop')))
  }
  // Code that is added later could collide with the short names.
  const addsCode = (addon: unknown) => addon && !(typeof addon === 'string' && DECLARES_NOTHING.test(`${addon}\n`))
  return (
    Object.values(steps).every((step) => step && Object.entries(step).every(isPlain)) &&
    !ADDONS.some((name) => addsCode(given[name]) || plugins.some((plugin) => addsCode(plugin[name]))) &&
    !plugins.some(({ renderChunk }) => renderChunk && needsReadableCode(getHookHandler(renderChunk)))
  )
}

function targetOf(build: Build, compress: Steps['compress'] | undefined): string[] {
  const target = (compress && compress.target) || build.options.transform?.target || []
  return [target].flat().flatMap((names) => names.split(','))
}

export const lowersChunks = ({ plugins }: ResolvedOutput): boolean =>
  plugins.some((plugin) => planHooksOf(plugin)?.lowersChunks)

/** `vivace_bundle::options::CompileOptions`. */
export function compileOptions(build: Build, output: ResolvedOutput) {
  const { options, plugins } = output
  const compress = minifySteps(options)?.compress
  const target = targetOf(build, lowersChunks(output) ? undefined : compress)
  const minify = !target.includes('es5') && minifiesPerModule(output)
  return {
    minify,
    sourcemap: Boolean(options.sourcemap),
    // Whole chunks get their own target later. Leaving it out here lets outputs share their modules.
    target: (minify ? target : targetOf(build, undefined)).map((name) => (name === 'es5' ? 'es2015' : name)),
    keepNames: options.keepNames ?? false,
    dropConsole: Boolean(compress && compress.dropConsole),
    dropDebugger: Boolean(compress && compress.dropDebugger !== false),
    legalComments: options.comments.legal,
    preload: plugins.map((plugin) => planHooksOf(plugin)?.preloadHelper).find(Boolean),
  }
}

/** `vivace_compile::MinifyOptions` for whole chunks, or nothing if the output is not minified. */
export function chunkMinifyOptions(build: Build, options: NormalizedOutputOptions) {
  const steps = minifySteps(options)
  if (!steps) return undefined
  const { format, keepNames, comments } = options
  const { compress, mangle, codegen } = steps
  const { treeshake } = build.options
  return {
    module: format === 'es',
    sourcemap: Boolean(options.sourcemap),
    compress: compress && { keepNames, treeshake, ...compress, target: targetOf(build, compress) },
    mangle: mangle && { keepNames, toplevel: format === 'es' || format === 'cjs', ...mangle },
    codegen: {
      legalComments: comments.legal ? 'inline' : 'none',
      annotations: comments.annotation,
      ...(codegen || { removeWhitespace: false }),
    },
  }
}
