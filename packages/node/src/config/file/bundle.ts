import { isBuiltin } from 'node:module'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { createBundle } from '../../bundler/index.ts'
import type { OutputChunk } from '../../bundler/output/types.ts'
import { transformWithOxc } from '../../code/transform.ts'
import { isInNodeModules } from '../../paths/normalize.ts'
import type { Plugin } from '../../plugin/types.ts'
import { type NodeResolution, resolveForNode } from '../../resolve/node.ts'

export type ConfigFormat = 'es' | 'cjs'

type BundledConfig = Pick<OutputChunk, 'code' | 'map' | 'moduleIds'>

const RESOLVE_FROM = '__vivaceResolveFrom'

/** What `import.meta.resolve` becomes. A package is looked up from the bundle, which lies in the same project. */
function resolverSource(format: ConfigFormat): string {
  const locate =
    format === 'es' ? 'import.meta.resolve(id)' : `require('node:url').pathToFileURL(require.resolve(id)).href`
  return `const ${RESOLVE_FROM} = (url) => (id) => /^\\.{0,2}\\//.test(id) ? new URL(id, url).href : ${locate};`
}

/** Each file goes on seeing its own location, whichever module system's names it uses for that. */
const ownLocation: Plugin = {
  name: 'vite:config-file-location',
  transform: {
    filter: { id: /\.[cm]?[jt]sx?$/, code: /__dirname|__filename|import\.meta/ },
    async handler(source, id) {
      const [file, folder, url] = [path.resolve(id), path.resolve(id, '..'), pathToFileURL(id).href].map((text) =>
        JSON.stringify(text),
      )
      const define = {
        __dirname: folder,
        __filename: file,
        'import.meta.dirname': folder,
        'import.meta.filename': file,
        'import.meta.url': url,
        'import.meta.main': 'false',
        'import.meta.resolve': `${RESOLVE_FROM}(${url})`,
      }
      const { code, map } = await transformWithOxc(source, id, { define, sourcemap: true })
      return { code, map, moduleType: 'js' }
    },
  },
}

function findPackage(id: string, importer: string, isRequire: boolean): NodeResolution | undefined {
  try {
    return resolveForNode(id, importer, { root: path.dirname(importer), isRequire })
  } catch {
    return undefined
  }
}

/** Leaves packages to Node, by the path that they have from their importer: the bundle runs from another folder. */
function externalPackages(format: ConfigFormat): Plugin {
  return {
    name: 'vite:config-file-packages',
    resolveId: {
      filter: { id: /^[^.#\0]/ },
      handler(id, importer, { kind }) {
        if (!importer || path.isAbsolute(id)) return null
        if (isBuiltin(id) || /^[a-z]+:/.test(id)) return { id, external: true }
        const isImport = kind === 'dynamic-import' || (format === 'es' && kind !== 'require-call')
        // Node can `require` a package that offers only ES modules, once it is given the file.
        const found = findPackage(id, importer, !isImport) ?? findPackage(id, importer, isImport)
        // It may be optional. If it is not, Node says so when the import runs.
        if (!found) return { id, external: true }
        const needsCompiling =
          found.id.endsWith('.json') || (/\.[cm]?tsx?$/.test(found.id) && !isInNodeModules(found.id))
        if (needsCompiling) return found.id
        return { id: isImport ? pathToFileURL(found.id).href : found.id, external: 'absolute' }
      },
    },
  }
}

/** Joins a config file and the project's files that it imports into one script for this Node. */
export async function bundleConfig(file: string, format: ConfigFormat): Promise<BundledConfig> {
  // A chunk lists only the modules that left code in it, which a file of re-exports does not.
  const moduleIds: string[] = []
  const listModules: Plugin = { name: 'vite:config-file-modules', moduleParsed: ({ id }) => void moduleIds.push(id) }
  const bundle = await createBundle({
    input: file,
    cwd: path.dirname(file),
    platform: 'node',
    transform: { target: `node${process.versions.node}` },
    treeshake: false,
    tsconfig: false,
    preserveEntrySignatures: 'strict',
    logLevel: 'silent',
    plugins: [externalPackages(format), ownLocation, listModules],
  })
  try {
    const { output } = await bundle.generate({
      format,
      dir: path.dirname(file),
      codeSplitting: false,
      exports: 'named',
      intro: resolverSource(format),
      sourcemap: 'hidden',
      sourcemapExcludeSources: true,
      sourcemapPathTransform: (source) => path.resolve(path.dirname(file), source),
    })
    return { code: output[0].code, map: output[0].map, moduleIds: moduleIds.sort() }
  } finally {
    await bundle.close()
  }
}
