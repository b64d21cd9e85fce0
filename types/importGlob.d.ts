/** What each value of the older `as` option imports. */
export interface KnownAsTypeMap {
  url: string
  raw: string
  worker: Worker
}

/** What each query imports as its default export. */
export type KnownQueryTypeMap = { [As in keyof KnownAsTypeMap as `?${As}`]: KnownAsTypeMap[As] }

type Query = string | Record<string, string | number | boolean>

export interface ImportGlobOptions<Eager extends boolean, As extends string, Given extends Query = Query> {
  /** Imports the files statically, so that the values are modules and not functions that load them. */
  eager?: Eager
  /** Takes this one export of each file. */
  import?: string
  /** Added to each import. */
  query?: Given
  /** @deprecated Use `query` with `import: 'default'`. */
  as?: As
  /** The folder from which patterns and keys start. */
  base?: string
  /** Also searches `node_modules` and hidden folders. */
  exhaustive?: boolean
  /** The default is `true`. */
  caseSensitive?: boolean
}

export type ImportGlobOptionsWithoutAs<Eager extends boolean, Given extends Query = Query> = Omit<
  ImportGlobOptions<Eager, string, Given>,
  'as'
>

export type GeneralImportGlobOptions = ImportGlobOptions<boolean, string>

type Patterns = string | string[]
type Matches<Eager, Value> = Record<string, Eager extends true ? Value : () => Promise<Value>>

type Imported<As, Given> = As extends keyof KnownAsTypeMap
  ? KnownAsTypeMap[As]
  : Given extends keyof KnownQueryTypeMap
    ? KnownQueryTypeMap[Given]
    : unknown

export interface ImportGlobFunction {
  /** Without a type argument, the options tell what is imported. */
  <Eager extends boolean, As extends string, const Given extends Query = Query, Value = Imported<As, Given>>(
    patterns: Patterns,
    options?: ImportGlobOptions<Eager, As, Given>,
  ): [Eager] extends [true] ? Matches<true, Value> : Matches<false, Value>
  <Module>(patterns: Patterns, options: ImportGlobOptions<true, string> & { eager: true }): Matches<true, Module>
  <Module>(patterns: Patterns, options?: ImportGlobOptions<false, string>): Matches<false, Module>
}
