import path from 'node:path'
import type { Argument, CallExpression } from '@oxc-project/types'
import { type CodeEdit, editCode } from '../code/edit.ts'
import { parseSync } from '../code/parse.ts'
import { Visitor } from '../code/visitor.ts'
import { codedError } from '../log/errors.ts'
import { CSS_LANGS_RE, cleanUrl, isInside, resolvePath, tryStat } from '../paths/index.ts'
import type { Plugin, TransformPluginContext } from '../plugin/types.ts'
import { type ContextRequest, contextModule } from './context-module.ts'

/** The rest of the id is the request. It ends in `.js`, so that no plugin takes it for another kind of file. */
const PREFIX = '\0webpack-context/'
const MODES = ['sync', 'eager', 'lazy', 'lazy-once']

const toId = (request: ContextRequest) => `${PREFIX}${Buffer.from(JSON.stringify(request)).toString('hex')}.js`
const fromId = (id: string): ContextRequest => JSON.parse(Buffer.from(id.slice(PREFIX.length, -3), 'hex').toString())

/** Turns each `require.context()` into a module that imports the matching files. */
export function requireContextPlugin(): Plugin {
  const filter = { id: new RegExp(String.raw`^\0webpack-context/`) }
  return {
    name: 'vite:webpack-require-context',
    enforce: 'post',
    resolveId: { filter, handler: (id) => id },
    load: {
      filter,
      handler(id) {
        return { code: contextModule(fromId(id), this.environment.config), map: { mappings: '' } }
      },
    },
    transform: {
      filter: { id: { exclude: CSS_LANGS_RE }, code: /\brequire\s*\.\s*context\s*\(/ },
      async handler(code, id) {
        const { program, module } = parseSync(id, code, {
          lang: 'js',
          sourceType: 'unambiguous',
          preserveParens: false,
        })
        const calls: CallExpression[] = []
        new Visitor({ CallExpression: (call) => isRequireContext(call) && calls.push(call) }).visit(program)
        if (calls.length === 0) return undefined
        const isCommonJs = !module.hasModuleSyntax && /\bmodule\.exports\b|\bexports\./.test(code)
        const edits: CodeEdit[] = []
        for (const [index, call] of calls.entries()) {
          const specifier = JSON.stringify(toId(await readRequest(this, call, id)))
          const name = `__webpack_context_${index}`
          edits.push([call.start, call.end, isCommonJs ? `require(${specifier}).default` : name])
          if (!isCommonJs) edits.push([code.length, code.length, `\nimport ${name} from ${specifier};`])
        }
        return editCode(code, edits, true)
      },
    },
    hotUpdate({ type, file, modules }) {
      if (type === 'update') return undefined
      const { moduleGraph, config } = this.environment
      const covers = (id: string) =>
        id.startsWith(PREFIX) && isInside(resolvePath(config.root, fromId(id).folder), file)
      return [...modules, ...[...moduleGraph.idToModuleMap].flatMap(([id, module]) => (covers(id) ? module : []))]
    },
  }
}

function isRequireContext({ callee }: CallExpression): boolean {
  if (callee.type !== 'MemberExpression' || callee.computed) return false
  return callee.object.type === 'Identifier' && callee.object.name === 'require' && callee.property.name === 'context'
}

function literalValue(argument: Argument): unknown {
  if (argument.type === 'TemplateLiteral' && argument.expressions.length === 0) return argument.quasis[0].value.cooked
  return argument.type === 'Literal' ? argument.value : null
}

async function readRequest(
  context: TransformPluginContext,
  call: CallExpression,
  importer: string,
): Promise<ContextRequest> {
  const fail = (message: string) => context.error(codedError('INVALID_REQUIRE_CONTEXT', message), call.start)
  const [directory, recursive = true, pattern = /^\.\/.*$/, mode = 'sync'] = call.arguments.map(literalValue)
  if (
    typeof directory !== 'string' ||
    typeof recursive !== 'boolean' ||
    !(pattern instanceof RegExp) ||
    !MODES.includes(mode as string)
  ) {
    return fail(
      `require.context takes literals: a folder, a boolean, a regular expression, and one of ${MODES.join(', ')}.`,
    )
  }
  const { root } = context.environment.config
  const found = directory.startsWith('.')
    ? resolvePath(path.dirname(cleanUrl(importer)), directory)
    : (await context.resolve(`${directory.replace(/\/$/, '')}/*`, importer))?.id.slice(0, -2)
  if (!found || !tryStat(found)?.isDirectory()) return fail(`require.context cannot find the folder "${directory}".`)
  const lazy = String(mode).startsWith('lazy')
  return {
    folder: path.relative(root, found),
    recursive,
    source: pattern.source,
    flags: pattern.flags.replace(/[gy]/g, ''),
    lazy,
    promises: mode !== 'sync',
  }
}
