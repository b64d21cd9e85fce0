// Bundles the polyfills of one output into a chunk of their own.
import fs from 'node:fs'
import { createRequire } from 'node:module'
import { createBundle } from '../bundler/index.ts'
import type { ChunkFileNamesFunction, NormalizedOutputOptions, OutputOptions } from '../bundler/output/types.ts'
import { codedError } from '../log/errors.ts'
import { normalizePath, resolvePath } from '../paths/index.ts'
import type { Plugin, PluginContext } from '../plugin/types.ts'
import { type BrowserVersions, lower } from './lower.ts'
import { es5Minify } from './outputs.ts'

const ENTRY_ID = '\0vite/legacy-polyfills'
const HELPERS_ID = '\0vite/legacy-helpers'

const require = createRequire(import.meta.url)
const ownFile = (specifier: string) => normalizePath(require.resolve(specifier))

export const coreJsVersion = (): string => require('core-js/package.json').version

export interface Polyfills {
  /** The modules that the code was found to need, such as `es.array.flat`. */
  detected: Iterable<string>
  /** What the user listed: `es.map` or `es/map`. */
  listed: string[]
  /** Further specifiers. */
  additional: string[]
  /** The script that defines the helpers of the lowered chunks. */
  helpers?: string
  systemJs?: boolean
  /** Makes a classic script for these browsers, and otherwise a module. */
  legacyTargets?: BrowserVersions
}

/** Returns the name of the chunk, unless there is nothing to put in it. */
export async function emitPolyfills(
  context: PluginContext,
  options: NormalizedOutputOptions,
  polyfills: Polyfills,
): Promise<string | undefined> {
  const { legacyTargets } = polyfills
  const imports = [
    ...inCoreJsOrder(polyfills.detected).map((name) => `core-js/modules/${name}.js`),
    ...polyfills.listed.filter(isNeeded).map(listedSpecifier),
    ...polyfills.additional.filter(isNeeded),
    ...(polyfills.helpers ? [HELPERS_ID] : []),
    ...(polyfills.systemJs ? [ownFile('systemjs/dist/s.js')] : []),
  ].map((specifier) => (specifier.startsWith('core-js/') ? coreJsFile(specifier) : specifier))
  if (imports.length === 0 && !legacyTargets) return undefined

  const { root, build, env, mode } = context.environment.config
  const sources = {
    [ENTRY_ID]: imports.map((specifier) => `import ${JSON.stringify(specifier)}\n`).join(''),
    [HELPERS_ID]: polyfills.helpers ?? '',
  }
  const plugins = [virtualModules(sources, root), legacyTargets && lowering(legacyTargets)]
  const target = legacyTargets ? undefined : build.target || undefined
  // The app's own `define` is left out: `global` or `window` in it would mislead core-js.
  const define = {
    'process.env.NODE_ENV': JSON.stringify(process.env.NODE_ENV || mode),
    'process.env': '{}',
    'import.meta.env': JSON.stringify(env),
  }
  const bundle = await createBundle({
    cwd: root,
    input: { polyfills: ENTRY_ID },
    plugins,
    platform: 'browser',
    tsconfig: false,
    transform: { target, define },
  })
  const minify = Boolean(build.minify)
  const output: OutputOptions = {
    format: legacyTargets ? 'iife' : 'es',
    minify: legacyTargets ? es5Minify(minify) : minify,
    strict: false,
    codeSplitting: false,
    dir: options.dir,
    entryFileNames: apartFromEntries(options.entryFileNames),
    hashCharacters: options.hashCharacters,
    sourcemap: options.sourcemap,
    sourcemapBaseUrl: options.sourcemapBaseUrl,
  }
  const [chunk, ...assets] = (await bundle.generate(output).finally(() => bundle.close())).output
  const { fileName, code } = chunk
  context.emitFile({
    type: 'prebuilt-chunk',
    name: 'polyfills',
    fileName,
    code,
    facadeModuleId: ENTRY_ID,
    isEntry: true,
  })
  for (const asset of assets) {
    if (asset.type === 'asset') context.emitFile({ type: 'asset', fileName: asset.fileName, source: asset.source })
  }
  return fileName
}

/** A fixed name, such as `app.js`, is taken by the app's own entry. */
function apartFromEntries(names: string | ChunkFileNamesFunction): ChunkFileNamesFunction {
  return (chunk) => {
    const pattern = typeof names === 'string' ? names : names(chunk)
    return /\[name]|\[hash|polyfills/.test(pattern) ? pattern : pattern.replace(/[^/]*$/, 'polyfills-$&')
  }
}

/** Some polyfills build on others, and the order in which chunks finish must not show in the output. */
function inCoreJsOrder(names: Iterable<string>): string[] {
  // Proposals are left out, unless core-js has since made them standard.
  const wanted = new Set([...names].map((name) => name.replace(/^esnext\./, 'es.')))
  const index = fs.readFileSync(ownFile('core-js/full/index.js'), 'utf8')
  return [...index.matchAll(/modules\/([\w.-]+)'/g)].map(([, name]) => name).filter((name) => wanted.has(name))
}

/** Configs for Babel list its runtime for generators, which came with the official plugin. Ours need none. */
const isNeeded = (name: string) => !/^regenerator(?:-runtime)?(?:$|\/)/.test(name)

const listedSpecifier = (name: string) => (name.includes('/') ? `core-js/${name}` : `core-js/modules/${name}.js`)

function coreJsFile(specifier: string): string {
  try {
    return ownFile(specifier)
  } catch (cause) {
    const advice = 'Name a module such as "es.array.flat", or a path such as "es/array/flat".'
    throw codedError('INVALID_OPTION', `The polyfill "${specifier}" does not exist. ${advice}`, { cause })
  }
}

function virtualModules(sources: Record<string, string>, root: string): Plugin {
  const filter = { id: new RegExp(String.raw`^\0vite/legacy-`) }
  return {
    name: 'vite:legacy-polyfills',
    resolveId: {
      filter: [
        { kind: 'include', expr: { kind: 'id', pattern: filter.id } },
        { kind: 'include', expr: { kind: 'importerId', pattern: filter.id } },
      ],
      async handler(id) {
        const found = id in sources ? id : await this.resolve(id, resolvePath(root, 'index.html'))
        if (found) return found
        throw codedError(
          'UNRESOLVED_IMPORT',
          `Cannot find the polyfill "${id}" from ${root}. Install it, or correct it.`,
        )
      },
    },
    load: { filter, handler: (id) => ({ code: sources[id], map: { mappings: '' } }) },
  }
}

/** The bundler's own helpers, and polyfills that the user added, may have newer syntax. */
function lowering(targets: BrowserVersions): Plugin {
  return {
    name: 'vite:legacy-polyfills-syntax',
    async renderChunk(source, { fileName }, { sourcemap }) {
      const { code, map } = await lower(source, fileName, {
        targets,
        helpers: 'wrapper',
        sourcemap: Boolean(sourcemap),
      })
      return { code, map }
    },
  }
}
