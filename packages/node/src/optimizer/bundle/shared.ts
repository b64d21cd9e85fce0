// Stands in for the modules that an earlier layer holds, so that each has one instance.
import type { FilterExpression, Plugin } from '../../plugin/types.ts'
import { packagePattern } from '../../resolve/alias.ts'
import { packageFolderOf } from '../store.ts'
import type { Layer } from '../store.ts'

/** `SharedModule` of `vivace_bundle`. */
interface SharedModule {
  /** An index into the layer's chunks. */
  chunk: number
  /** The chunk's export that runs the module, if loading the chunk does not. */
  wrapper?: string
  commonjs?: boolean
  awaits?: boolean
  /** Each of the module's own exports, with the chunk that has it and its name there. */
  exports: [string, [number, string]][]
  /** Each export that it passes on: its name, the specifier, and the name there, or none for the namespace. */
  passed?: [string, string, string | null][]
  /** The specifiers of `export * from`. */
  stars?: string[]
}

const CHUNK = '\0chunk:'
// oxlint-disable-next-line no-control-regex -- the mark of a virtual id
const OWN_ID_RE = /^\0(held|wrapper):(\d+)$/
const quote = (text: string) => JSON.stringify(text)

function standIn(id: string, index: number, held: SharedModule, files: string[]): string {
  const { chunk, wrapper, commonjs, awaits, exports, passed = [], stars = [] } = held
  if (commonjs) return `module.exports = require(${quote(`\0wrapper:${index}`)}).run()`
  const source = quote(CHUNK + files[chunk])
  // `require` of JSON gives its default export.
  const required = id.endsWith('.json') ? exports.filter(([name]) => name === 'default') : []
  const own = [...exports, ...required.map(([, place]) => ['module.exports', place] as const)]
  return [
    wrapper ? `import { ${quote(wrapper)} as run } from ${source}\n${awaits ? 'await ' : ''}run()` : `import ${source}`,
    ...own.map(
      ([name, [home, alias]]) => `export { ${quote(alias)} as ${quote(name)} } from ${quote(CHUNK + files[home])}`,
    ),
    ...passed.map(([name, from, taken]) => {
      const clause = taken === null ? `* as ${quote(name)}` : `{ ${quote(taken)} as ${quote(name)} }`
      return `export ${clause} from ${quote(from)}`
    }),
    ...stars.map((from) => `export * from ${quote(from)}`),
  ].join('\n')
}

/** Goes before every other plugin. A stand-in has an id of its own, which keeps their compilers off it. */
export function sharedModulesPlugin(layers: Layer[]): Plugin {
  const modules = layers.flatMap(({ shared }) =>
    Object.entries<SharedModule>(JSON.parse(shared.modules)).map(([id, held]) => [id, held, shared.files] as const),
  )
  // The stand-ins of earlier layers are in their tables too, under ids that meant something else then.
  const indexes = new Map(modules.flatMap(([id], index) => (OWN_ID_RE.test(id) ? [] : [[id, index]])))
  const packages = new Set([...indexes.keys()].flatMap((id) => packageFolderOf(id) ?? []))
  const inNewPackage: FilterExpression = {
    kind: 'and',
    args: [
      { kind: 'importerId', pattern: /\/node_modules\// },
      { kind: 'not', expr: { kind: 'importerId', pattern: packagePattern([...packages]) } },
    ],
  }
  return {
    name: 'vite:dep-pre-bundle:shared',
    resolveId: {
      // A relative import stays in its package, so those of a package that no layer holds need not be looked at.
      filter: [{ kind: 'exclude', expr: { kind: 'and', args: [{ kind: 'id', pattern: /^\./ }, inNewPackage] } }],
      async handler(source, importer, options) {
        if (source.startsWith(CHUNK)) return { id: `./${source.slice(CHUNK.length)}`, external: 'absolute' }
        if (OWN_ID_RE.test(source)) return source
        const standingFor = OWN_ID_RE.exec(importer ?? '')?.[2]
        const resolved = await this.resolve(source, standingFor ? modules[Number(standingFor)][0] : importer, options)
        const index = resolved && !resolved.external ? indexes.get(resolved.id) : undefined
        return index === undefined
          ? resolved
          : { id: `\0held:${index}`, moduleSideEffects: resolved!.moduleSideEffects }
      },
    },
    load: {
      filter: { id: OWN_ID_RE },
      handler(own) {
        const [, kind, index] = OWN_ID_RE.exec(own)!
        const [id, held, files] = modules[Number(index)]
        const wrapper = () => `export { ${quote(held.wrapper!)} as run } from ${quote(CHUNK + files[held.chunk])}`
        return { code: kind === 'held' ? standIn(id, Number(index), held, files) : wrapper(), map: { mappings: '' } }
      },
    },
  }
}
