// The code that is sent: packs of definitions, the steps that load native modules, and facades.
import path from 'node:path'
import { encodedMap, FlattenMap } from '@jridgewell/trace-mapping'
import { devAddon } from '../../addon/dev.ts'
import { ENV, HOT, PLAIN } from '../../../../client/src/packs/definition.ts'
import { hotPath } from '../transform/urls.ts'
import type { ExportNames } from './link.ts'
import type { PackedModule } from './modules.ts'

const quote = JSON.stringify

/** What all of a server's packs have in common. */
export interface Frame {
  registry: string
  clientUrl: string
  /** The value of `import.meta.env`, as code. */
  env: string
}

/** A module in a pack. */
export interface Entry {
  module: PackedModule
  /** For each dependency, a packed module's URL or the JSON of a `NativeImport`. */
  imports: string[]
  /** It goes without the first line of its function, which only hoists. */
  isPlain: boolean
  version: number
}

export function nativeImportText({ dependencies, linkage, draft }: PackedModule, index: number): string {
  const dependency = dependencies[index]
  const names = linkage.wanted[index]
  if (!dependency.needsInterop || names.length === 0) return `[${quote(dependency.specifier)}]`
  return `[${quote(dependency.specifier)},${quote(names)},${draft!.likeNode}]`
}

/** The `import` statement also keeps another site from running the pack as a classic script. */
export function packText({ registry, env }: Frame, entries: Entry[], ending: string): Buffer {
  const natives = new Map<string, number>()
  const indexOf = (native: string) => natives.get(native) ?? natives.set(native, natives.size).size - 1
  // Each function stands between two of these.
  const joints: string[] = []
  let joint = `import{define}from${quote(registry)};define([\n`
  let size = 0
  for (const entry of entries) {
    const { refresh } = entry.module.linkage
    joints.push(joint + headOf(entry, indexOf))
    joint = refresh ? `,${refresh[0]},${quote(refresh[1])}],\n` : '],\n'
    size += entry.module.text.end - startOf(entry)
  }
  const usesEnv = entries.some(({ module }) => module.linkage.flags & ENV)
  joints.push(`${joint}],[${[...natives.keys()]}]${usesEnv ? `,()=>(${env})` : ''});${ending}`)

  const text = Buffer.allocUnsafe(joints.reduce((sum, each) => sum + Buffer.byteLength(each), size))
  let offset = text.write(joints[0])
  entries.forEach((entry, index) => {
    const { bytes, end } = entry.module.text
    offset += bytes.copy(text, offset, startOf(entry), end)
    offset += text.write(joints[index + 1], offset)
  })
  return text
}

const startOf = ({ module, isPlain }: Entry) => module.text.start + (isPlain ? module.linkage.opening : 0)

/** A `Definition` up to its function. */
function headOf({ module, imports, isPlain, version }: Entry, indexOf: (native: string) => number): string {
  const { key, linkage } = module
  const flags = linkage.flags | (isPlain ? PLAIN : 0)
  const dependencies = imports.map((each) => (each[0] === '[' ? indexOf(each) : each))
  const name = flags & HOT ? hotPath(module.node.url) : key
  const fields = [
    key,
    version,
    flags,
    dependencies,
    linkage.exports,
    linkage.stars.length && linkage.stars,
    name === key ? 0 : name,
  ]
  return `${quote(fields).slice(0, -1)},\n${isPlain ? '(function(__vi){\n' : ''}`
}

/** Its sources have the URLs that they have without packs. It is no index map, which many tools cannot read. */
export function packMap({ clientUrl }: Frame, entries: Entry[]): string {
  let line = 1
  const sections = entries.map(({ module: { key, result, draft, text } }) => {
    const offset = { line: line + 1, column: 0 }
    line += 2 + (text.bytes.toString('utf8', text.start, text.end).match(/\r\n?|[\n\u2028\u2029]/g)?.length ?? 0)
    const own = result.map?.mappings && 'sources' in result.map ? result.map : undefined
    const locate = (source: string | null) =>
      /^\w+:|^\//.test(source ?? '') ? source : path.posix.join(path.posix.dirname(key.split('?')[0]), source ?? '')
    const earlier = own ? JSON.stringify({ ...own, sources: own.sources.map(locate) }) : null
    const code = draft ? draft.code() : result.code
    const map = JSON.parse(devAddon().mapPackedModule(key, code, draft ? clientUrl : null, earlier)!)
    if (own?.x_google_ignoreList?.length === own?.sources.length && own) map.ignoreList = [...map.sources.keys()]
    return { offset, map }
  })
  return JSON.stringify(encodedMap(new FlattenMap({ version: 3, sections })))
}

/** Loads some native modules, then runs the root's graph as far as they allow. */
export function stepText(registry: string, root: string, imports: Map<string, Set<string>>): string {
  const lines = [...imports].map(([specifier, names], index) => {
    // Naming the exports makes the browser check that they exist.
    const checked = [...names].map((name, position) => `${quote(name)} as _${index}_${position}`)
    return `import*as _${index} from${quote(specifier)};${checked.length > 0 ? `import{${checked}}from${quote(specifier)};` : ''}`
  })
  const provided = [...imports.keys()].map((specifier, index) => `[${quote(specifier)},_${index}]`)
  return [`import{advance}from${quote(registry)};`, ...lines, `advance(${quote(root)},[${provided}])`].join('\n')
}

/** Stands at a module's own URL, with its exports. */
export function facadeText(
  registry: string,
  root: string,
  files: string[],
  exports: ExportNames,
  awaits: boolean,
): string {
  const copies = [...exports.names].map((name, index) => `_${index}=read(${quote(name)})`)
  return [
    `import{run}from${quote(registry)};`,
    ...files.map((file) => `import${quote(file)};`),
    exportsText(exports),
    `${awaits ? 'await ' : ''}run(${quote(root)},read=>{${copies}})`,
  ].join('\n')
}

/** Has the exports too, so that importers get as far as the real error. */
export function failingFacadeText(exports: ExportNames, message: string): string {
  return `${exportsText(exports)}\nthrow new SyntaxError(${quote(message)})`
}

function exportsText({ names, unknown }: ExportNames): string {
  const own = [...names].map((name, index) => `var _${index};export{_${index} as ${quote(name)}};`)
  return [...own, ...[...unknown].map((specifier) => `export*from${quote(specifier)};`)].join('')
}
