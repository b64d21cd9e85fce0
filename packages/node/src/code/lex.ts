import { dataOf, scriptAddon } from '../addon/script.ts'

type Range = [start: number, end: number]

export interface LexedImport {
  /** `reexportAll` is `export * from`, with no name. */
  kind: 'static' | 'reexport' | 'reexportAll' | 'dynamic'
  /** `null` for an `import()` of anything but a constant string. */
  specifier: string | null
  /** The specifier with its quotes, or the first argument of `import()`. */
  start: number
  end: number
  statement: Range
  /** The `type` attribute of a static import, and the range from the specifier's end to that of the attributes. */
  attributes: [type: string | null, range: Range] | null
  /** Marked with a `@vite-ignore` comment. */
  ignored: boolean
  /** `*` stands for the namespace. */
  bindings: [imported: string, local: string][]
}

export interface LexedModule {
  /** In the order of the text. */
  imports: LexedImport[]
  exports: string[]
  hasModuleSyntax: boolean
  /** The properties of `import.meta` that are read. */
  metaProperties: string[]
  acceptsSelf: boolean
  /** The dependencies in `import.meta.hot.accept`, with the range of each literal. */
  accepted: [specifier: string, range: Range][]
  acceptedExports: string[] | null
}

/** Lists the imports and exports of plain JavaScript, and throws on a syntax error. Offsets are string indexes. */
export function lexImports(code: string, id = 'module.js'): LexedModule {
  const lexed = dataOf<LexedModule & { imports: { range: Range }[] }>(scriptAddon().lexImports(id, code).runSync())
  for (const entry of lexed.imports as (LexedImport & { range: Range })[]) [entry.start, entry.end] = entry.range
  return lexed
}
