import type { Program } from '@oxc-project/types'
import { type Outcome, dataOf, scriptAddon } from '../addon/script.ts'
import { type Diagnostic, errorFromDiagnostics } from '../log/errors.ts'
import { type ErrorLabel, type OxcError, toOxcError } from './oxc-error.ts'

export interface ParserOptions {
  /** The default follows the file's extension. */
  lang?: 'js' | 'jsx' | 'ts' | 'tsx' | 'dts'
  sourceType?: 'script' | 'module' | 'commonjs' | 'unambiguous'
  /** Whether nodes have the fields of the TypeScript tree. */
  astType?: 'js' | 'ts'
  /** Adds `range: [start, end]` to each node. */
  range?: boolean
  preserveParens?: boolean
  allowReturnOutsideFunction?: boolean
  /** Also reports what only scope analysis finds, such as a name declared twice. */
  showSemanticErrors?: boolean
}

interface Span {
  start: number
  end: number
}

type Text = Span & { value: string }
type Name<Kind> = { kind: Kind; name: string | null; start: number | null; end: number | null }

export interface StaticImport extends Span {
  moduleRequest: Text
  entries: { importName: Name<'Name' | 'NamespaceObject' | 'Default'>; localName: Text; isType: boolean }[]
}

export interface StaticExportEntry extends Span {
  moduleRequest: Text | null
  importName: Name<'Name' | 'All' | 'AllButDefault' | 'None'>
  exportName: Name<'Name' | 'Default' | 'None'>
  localName: Name<'Name' | 'Default' | 'None'>
  isType: boolean
}

/** Offsets count UTF-16 units, as string indexes do. */
export interface ParseResult {
  readonly program: Program
  readonly module: {
    hasModuleSyntax: boolean
    staticImports: StaticImport[]
    staticExports: (Span & { entries: StaticExportEntry[] })[]
    dynamicImports: (Span & { moduleRequest: Span })[]
    importMetas: Span[]
  }
  readonly comments: (Text & { type: 'Line' | 'Block' })[]
  readonly errors: OxcError[]
}

type Details = Pick<ParseResult, 'module' | 'comments'> & { errors: { diagnostic: Diagnostic; labels: ErrorLabel[] }[] }

const detailedJob = (filename: string, code: string, options?: ParserOptions | null) =>
  scriptAddon().parseScript(filename, code, JSON.stringify({ preserveParens: true, ...options, details: true }))

/** Syntax errors are listed in the result. */
export async function parse(filename: string, code: string, options?: ParserOptions | null): Promise<ParseResult> {
  return toResult(await detailedJob(filename, code, options).run())
}

export function parseSync(filename: string, code: string, options?: ParserOptions | null): ParseResult {
  return toResult(detailedJob(filename, code, options).runSync())
}

/** `jsx` is Rollup's way to ask for JSX. */
type AstOptions = (ParserOptions & { jsx?: boolean }) | null

const treeJob = (code: string, options: AstOptions | undefined, filename = 'file.js') =>
  scriptAddon().parseScript(
    filename,
    code,
    JSON.stringify({ ...options, lang: options?.lang ?? (options?.jsx ? 'jsx' : 'js') }),
  )

/** Gives the ESTree of plain JavaScript, and throws on a syntax error. */
export function parseAst(code: string, options?: AstOptions, filename?: string): Program {
  return toProgram(treeJob(code, options, filename).runSync(), filename)
}

export async function parseAstAsync(code: string, options?: AstOptions, filename?: string): Promise<Program> {
  return toProgram(await treeJob(code, options, filename).run(), filename)
}

function toResult(outcome: Outcome): ParseResult {
  const { module, comments, errors } = dataOf<Details>(outcome)
  let program: Program | undefined
  return {
    get program() {
      return (program ??= readTree(outcome.code!))
    },
    module,
    comments,
    errors: errors.map(({ diagnostic, labels }) => toOxcError(diagnostic, labels)),
  }
}

function toProgram(outcome: Outcome, id: string | undefined): Program {
  const { errors } = dataOf<Details>(outcome)
  if (errors.length === 0) return readTree(outcome.code!)
  const error = errorFromDiagnostics(errors.map(({ diagnostic }) => ({ ...diagnostic, id })))
  throw Object.assign(error, { pos: errors[0].labels[0]?.start })
}

interface Literal {
  [key: string]: unknown
  bigint?: string
  regex?: { pattern: string; flags: string }
}

function readTree(json: string): Program {
  const { node, fixes } = JSON.parse(json) as { node: Literal; fixes: string[][] }
  for (const path of fixes) {
    const literal = path.reduce((parent, key) => parent[key] as Literal, node)
    try {
      literal.value = literal.regex ? new RegExp(literal.regex.pattern, literal.regex.flags) : BigInt(literal.bigint!)
    } catch {
      // ESTree has `null` for an expression that this engine cannot make.
    }
  }
  return node as unknown as Program
}
