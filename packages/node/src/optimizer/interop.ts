// A bundled CommonJS package exports only `module.exports`, as its default. Other imports become property reads.
import path from 'node:path'
import { lexImports } from '../code/lex.ts'
import { readText } from '../code/read.ts'
import type { PartialEnvironment } from '../config/environment.ts'
import { resolverOf } from '../resolve/native.ts'
import type { OptimizedDepInfo } from './types.ts'

export interface InteropCode {
  /** Belongs at the start of the module, since imports can be used above the statement that makes them. */
  hoisted: string
  /** Takes the statement's place, which keeps the order of evaluation. */
  inPlace: string
}

const TOKEN_RE = /\/\*[^]*?\*\/|\/\/.*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[{},*]|[^\s{},*'"/;]+/g
const isQuoted = (token: string) => /^['"]/.test(token)

/** Whether the importer follows Node, where a default import is always `module.exports`. */
export function importsLikeNode(environment: PartialEnvironment, importer: string, isDynamic = false): boolean {
  if (environment.config.legacy?.inconsistentCjsInterop) return false
  const file = path.isAbsolute(importer) ? importer.replace(/\?.*/, '') : `${environment.config.root}/virtual`
  // Any other kind of file, such as a component, follows its package as a script would.
  const { format } = resolverOf(environment).describe(/\.[cm][jt]s$/.test(file) ? file : `${file}.js`)
  return format === 'module' || (isDynamic && format === 'commonjs')
}

/** Whether a dependency that is not bundled yet will need interop, where its entry file leaves no doubt. */
export function foreseeInterop(
  { config }: PartialEnvironment,
  { id, src = '' }: OptimizedDepInfo,
): boolean | undefined {
  const { needsInterop, rolldownOptions, esbuildOptions } = config.optimizeDeps
  if (needsInterop?.includes(id)) return true
  const mayBeReplaced = [rolldownOptions?.plugins ?? [], esbuildOptions?.plugins ?? []].flat().length > 0
  return mayBeReplaced ? undefined : isPlainlyCommonJs(src)
}

/** Gives nothing where only the bundler can tell. */
export function isPlainlyCommonJs(file: string): boolean | undefined {
  if (!/\.[cm]?js$/.test(file)) return undefined
  try {
    const code = readText(file)
    const { exports, hasModuleSyntax } = lexImports(code, file)
    if (exports.length > 0) return false
    return (!hasModuleSyntax && /\bmodule\.exports\s*=|^exports\.\w+\s*=/m.test(code)) || undefined
  } catch {
    return undefined
  }
}

function namespaceOf(exports: string, likeNode: boolean): string {
  const members = `...(Array.isArray(${exports}) || typeof ${exports} === 'string' ? {} : ${exports})`
  const made = `{ ${members}, default: ${exports} }`
  return likeNode ? made : `${exports}?.__esModule ? ${exports} : ${made}`
}

/** Each binding as the name taken from the module, which is `*` for all, and the name that it gets. */
function bindingsOf(tokens: string[]): [taken: string, given: string][] {
  const bindings: [string, string][] = []
  let inBraces = false
  for (let index = 1; index < tokens.length; index++) {
    const token = tokens[index]
    if (token === '{' || token === '}') inBraces = token === '{'
    else if (!inBraces && (isQuoted(token) || (token === 'from' && isQuoted(tokens[index + 1])))) break
    else if (tokens[index + 1] === 'as') bindings.push([token, tokens[(index += 2)]])
    else if (token !== ',' && token !== '*') bindings.push([inBraces ? token : 'default', token])
  }
  return bindings
}

/** Rewrites an `import` or `export ... from` statement. `index` tells it from the module's other statements. */
export function interopStatement(statement: string, url: string, index: number, likeNode: boolean): InteropCode {
  const tokens = (statement.match(TOKEN_RE) ?? []).filter((token) => !token.startsWith('/'))
  const bindings = bindingsOf(tokens)
  const lineBreaks = statement.replace(/[^\n]+/g, '')
  const source = JSON.stringify(url)
  const isExport = tokens[0] === 'export'
  if (bindings.length === 0) return { hoisted: '', inPlace: `import ${source};${lineBreaks}` }

  const exports = `__vite__cjsImport${index}`
  const valueOf = (name: string) => {
    if (name === '*') return namespaceOf(exports, likeNode)
    if (name !== 'default') return `${exports}[${isQuoted(name) ? name : `"${name}"`}]`
    return likeNode ? exports : `${exports}?.__esModule ? ${exports}.default : ${exports}`
  }
  const declarations = bindings.map(([taken, given], position) => {
    const local = isExport ? `${exports}_${position}` : given
    return `const ${local} = ${valueOf(taken)};${isExport ? `export { ${local} as ${given} };` : ''}`
  })
  return { hoisted: declarations.join(''), inPlace: `import ${exports} from ${source};${lineBreaks}` }
}

/** Follows an `import()`. */
export function interopDynamicSuffix(likeNode: boolean): string {
  return `.then(({ default: m }) => (${namespaceOf('m', likeNode)}))`
}
