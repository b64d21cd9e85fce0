import type { CAC } from 'cac'
import type { ConfigLoader } from '../config/types.ts'
import type { LogLevel } from '../log/logger.ts'

export interface Flags {
  config?: string
  base?: string
  logLevel?: LogLevel
  clearScreen?: boolean
  configLoader?: ConfigLoader
  profile?: boolean | string
  debug?: boolean | string
  filter?: string
  mode?: string
  bypassLock?: boolean
  force?: boolean

  host?: boolean | string
  port?: number
  open?: boolean | string
  cors?: boolean
  strictPort?: boolean
  experimentalBundle?: boolean

  target?: string
  outDir?: string
  assetsDir?: string
  assetsInlineLimit?: number
  ssr?: boolean | string
  sourcemap?: boolean | 'inline' | 'hidden'
  minify?: boolean | 'oxc' | 'terser' | 'esbuild'
  manifest?: boolean | string
  ssrManifest?: boolean | string
  emptyOutDir?: boolean
  watch?: boolean
  app?: boolean
  timings?: boolean
}

const COMMON = {
  '-c, --config <file>': 'the config file',
  '--base <path>': 'the public path of the app (default: /)',
  '-l, --logLevel <level>': 'info, warn, error or silent',
  '--clearScreen': 'whether logging may clear the terminal',
  '--configLoader <loader>': 'bundle (the default), native or runner',
  '--profile [name]': 'write a CPU profile of the JavaScript side',
  '-d, --debug [channels]': 'print debug logs',
  '-f, --filter <text>': 'print only the debug logs that hold this text',
  '-m, --mode <mode>': 'the mode, which picks the .env files',
  '--bypass-lock': 'run even if the same command is running for this project',
}

const LISTENING = {
  '--host [host]': 'the address to listen on; all of them if none is given',
  '--port <port>': 'the port to listen on',
  '--strictPort': 'fail if the port is taken',
  '--open [path]': 'open a browser',
}

const FORCE = { '--force': 'ignore what is cached' }
const OUT_DIR = { '--outDir <dir>': 'the folder of the built app (default: dist)' }

const COMMANDS = {
  dev: {
    usage: '[root]',
    summary: 'start the dev server',
    flags: { ...LISTENING, '--cors': 'allow every origin', ...FORCE, '--experimentalBundle': 'send modules in packs' },
  },
  build: {
    usage: 'build [root]',
    summary: 'build for production',
    flags: {
      '--target <target>': 'the oldest browsers or syntax to support (default: baseline-widely-available)',
      ...OUT_DIR,
      '--assetsDir <dir>': 'the folder for assets, inside outDir (default: assets)',
      '--assetsInlineLimit <bytes>': 'inline assets that are smaller than this (default: 4096)',
      '--ssr [entry]': 'build for a server',
      '--sourcemap [kind]': 'write source maps: true, inline or hidden',
      '--minify [minifier]': 'oxc (the default), terser, esbuild or false',
      '--manifest [name]': 'write a manifest of the built files',
      '--ssrManifest [name]': 'write a manifest for preloading on a server',
      '--emptyOutDir': 'empty outDir even if it is outside the root',
      '-w, --watch': 'build again when a file changes',
      '--app': 'build every environment',
      '--timings': 'print the time of each phase and plugin',
      ...FORCE,
    },
  },
  optimize: {
    usage: 'optimize [root]',
    summary: 'pre-bundle dependencies, as the dev server does by itself',
    flags: FORCE,
  },
  preview: { usage: 'preview [root]', summary: 'serve the built app', flags: { ...LISTENING, ...OUT_DIR } },
}

type Action = (root: string | undefined, flags: Flags) => Promise<void>

export function declareCommands(cli: CAC, actionOf: (name: keyof typeof COMMANDS) => Action): void {
  for (const [flag, meaning] of Object.entries(COMMON)) cli.option(flag, meaning)
  for (const [name, { usage, summary, flags }] of Object.entries(COMMANDS)) {
    const command = cli.command(usage, summary).action(actionOf(name as keyof typeof COMMANDS))
    for (const [flag, meaning] of Object.entries(flags)) command.option(flag, meaning)
    if (name === 'dev') command.alias('serve').alias('dev')
  }
}

const NUMERIC = new Set(['port', 'assetsInlineLimit'])
const SWITCHES_WITH_VALUES = new Set(['sourcemap', 'minify', 'manifest', 'ssrManifest', 'ssr', 'open', 'host'])

/** The last of a repeated flag counts, and text stays text though it looks like a number. */
export function normalizeFlags(given: Flags): Flags {
  const entries = Object.entries(given).map(([name, values]) => {
    const value: unknown = Array.isArray(values) ? values.at(-1) : values
    // The parser reads an empty value as 0.
    if (name === 'base' && value === 0) return [name, '']
    if (typeof value === 'number' && !NUMERIC.has(name)) return [name, String(value)]
    if (SWITCHES_WITH_VALUES.has(name) && (value === 'true' || value === 'false')) return [name, value === 'true']
    return [name, value]
  })
  return Object.fromEntries(entries)
}
