// From an environment's config to the bundler's input options.
import path from 'node:path'
import { codedError } from '../log/errors.ts'
import { locateEntry } from '../paths/index.ts'
import type { InputOption, InputOptions } from '../plugin/types.ts'
import type { BuildEnvironment } from './environment.ts'
import { onBundlerLog } from './logs.ts'

export { onBundlerLog } from './logs.ts'
export { minifyOptionsFor } from './outputs.ts'

export function resolveInputOptions(environment: BuildEnvironment): InputOptions {
  const { build, root, tsconfig, isWorker } = environment.config
  const { output: _output, ...given } = build.rolldownOptions
  return {
    preserveEntrySignatures: build.lib ? 'strict' : build.ssr ? 'allow-extension' : false,
    cwd: root,
    tsconfig,
    ...given,
    input: isWorker ? undefined : checkedInput(environment),
    // The `rolldownOptions.plugins` are among these.
    plugins: [...environment.plugins],
    transform: { target: build.target || undefined, ...given.transform },
    onLog: (level, log) => onBundlerLog(environment, level, log),
  }
}

function mapInput(input: InputOption, change: (file: string) => string): InputOption {
  if (typeof input === 'string') return change(input)
  if (Array.isArray(input)) return input.map(change)
  return Object.fromEntries(Object.entries(input).map(([name, file]) => [name, change(file)]))
}

export function inputFiles(input: InputOption): string[] {
  return typeof input === 'string' ? [input] : Object.values(input)
}

export function resolveInput({ config }: BuildEnvironment): InputOption {
  const { lib, ssr, rolldownOptions } = config.build
  const inRoot = (file: string) => path.resolve(config.root, file)
  if (!lib && typeof ssr === 'string') return inRoot(ssr)
  // An entry that came from `input` keeps that option's rules, under which it may be a virtual module.
  const entry = lib && lib.entry !== config.input ? lib.entry : undefined
  if (!rolldownOptions.input && entry != null) return mapInput(entry, inRoot)
  const input = rolldownOptions.input || config.input
  if (!input && lib)
    throw codedError('INVALID_OPTION', 'A library needs "build.lib.entry", the file that it exports from.')
  return mapInput(input || inRoot('index.html'), (file) => locateEntry(file, config.root))
}

function checkedInput(environment: BuildEnvironment): InputOption {
  const { ssr, cssCodeSplit } = environment.config.build
  const input = resolveInput(environment)
  if (ssr && typeof input === 'string' && input.endsWith('.html')) {
    const advice = 'Name the server entry with `--ssr <file>` or "build.rolldownOptions.input".'
    throw codedError('INVALID_OPTION', `The input should not be an html file when building for SSR. ${advice}`)
  }
  if (!cssCodeSplit && inputFiles(input).some((file) => file.endsWith('.css'))) {
    const advice = 'Import the sheet from a script, or turn the option on.'
    throw codedError(
      'INVALID_OPTION',
      `With "build.cssCodeSplit: false" the input should not include CSS files. ${advice}`,
    )
  }
  return input
}
