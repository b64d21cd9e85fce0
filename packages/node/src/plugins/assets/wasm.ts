import fs from 'node:fs'
import { pathToFileURL } from 'node:url'
import { textToExpression } from '../../assets/expression.ts'
import { checkPublicFile } from '../../assets/public.ts'
import { fileToUrl } from '../../assets/urls.ts'
import { encodeFileName, relativeUrlExpression } from '../../bundler/output/file-url.ts'
import type { InternalModuleFormat } from '../../bundler/output/types.ts'
import type { ResolvedConfig } from '../../config/types.ts'
import { codedError } from '../../log/errors.ts'
import { hasQuery, splitPostfix } from '../../paths/index.ts'
import type { Plugin, PluginContext } from '../../plugin/types.ts'

const HELPER_ID = '\0vite/wasm-helper.js'
const WASM_ID = /^[^?]*\.wasm(?:\?(?:init|instance)(?:&.*)?)?$/
const IMPORT_HELPER = `import instantiate from ${JSON.stringify(HELPER_ID)}\n`

/** What the ES module integration of WebAssembly turns on. Engines that lack these ignore them. */
const COMPILE_OPTIONS = { builtins: ['js-string'], importedStringConstants: 'wasm:js/string-constants' }

const helper = (readsFiles: boolean) => `
export default async function instantiate(url, imports = {}, options) {
  let bytes
  if (url.startsWith('data:')) {
    bytes = Uint8Array.from(atob(url.slice(url.indexOf(',') + 1)), (byte) => byte.charCodeAt(0))
  } else {
    ${
      readsFiles
        ? `bytes = await (await import('node:fs/promises')).readFile(new URL(url))`
        : `const response = await fetch(url)
    if (!response.ok) throw new Error('Failed to fetch ' + url + ': ' + response.status)
    if (WebAssembly.instantiateStreaming && response.headers.get('content-type') === 'application/wasm') {
      return (await WebAssembly.instantiateStreaming(response, imports, options)).instance
    }
    bytes = await response.arrayBuffer()`
    }
  }
  return (await WebAssembly.instantiate(bytes, imports, options)).instance
}`

/** `a.wasm?init` exports a function that makes an instance. `a.wasm` is an ES module with the file's exports. */
export function wasmHelperPlugin(config: ResolvedConfig): Plugin {
  // oxlint-disable-next-line no-control-regex -- a NUL starts the id of a virtual module
  const helperId = /^\0vite\/wasm-helper\.js$/
  return {
    name: 'vite:wasm-helper',
    resolveId: {
      filter: { id: [helperId, /^\/.*\.wasm\?init$/] },
      handler: (id) => (id === HELPER_ID || checkPublicFile(id, config) ? id : undefined),
    },

    load: {
      filter: { id: [helperId, WASM_ID] },
      async handler(id) {
        if (id === HELPER_ID) return { code: helper(readsFiles(this)), map: { mappings: '' }, moduleType: 'js' }
        const { file, postfix } = splitPostfix(id)
        // A project that lists the file in `assetsInclude` wants its URL.
        if (id[0] === '\0' || (!postfix && config.assetsInclude(file))) return
        const code = hasQuery(postfix, 'init')
          ? `${IMPORT_HELPER}export default (imports) => instantiate(${await urlOf(this, file)}, imports)`
          : await linkedModule(this, file, hasQuery(postfix, 'instance'))
        return { code, map: { mappings: '' }, moduleType: 'js' }
      },
    },

    // A server reads the file from beside its chunk, wherever browsers would get it from.
    resolveFileUrl({ moduleId, relativePath, format }) {
      if (!readsFiles(this) || !WASM_ID.test(moduleId)) return
      return relativeUrlExpression(format as InternalModuleFormat, encodeFileName(relativePath))
    },
  }
}

function readsFiles({ environment: { config } }: PluginContext): boolean {
  return config.consumer === 'server' && config.resolve.builtins.length > 0
}

async function urlOf(context: PluginContext, file: string): Promise<string> {
  const { config } = context.environment
  if (config.consumer === 'client') return textToExpression(await fileToUrl(context, file))
  const onDisk = checkPublicFile(file, context.environment.getTopLevelConfig()) ?? file
  if (config.command === 'serve' && readsFiles(context)) return JSON.stringify(pathToFileURL(onDisk).href)
  const isReadable = readsFiles(context) && config.build.emitAssets
  return textToExpression(await fileToUrl(context, isReadable ? onDisk : `${onDisk}?inline`))
}

/**
 * Scripts see the value of an exported global, but other wasm modules need the global itself. So a file that exports
 * one is instantiated by `?instance`, which gives the exports untouched, and the plain module only unwraps them.
 */
async function linkedModule(context: PluginContext, file: string, isInstance: boolean): Promise<string> {
  const { imports, exports } = await describe(file)
  const quote = JSON.stringify
  const lines: string[] = []
  if (!isInstance && exports.some(({ kind }) => kind === 'global')) {
    lines.push(`import wasm from ${quote(`${file}?instance`)}`)
    // A vector has no value in JavaScript, and throws when it is read.
    lines.push('const valueOf = (global) => { try { return global.value } catch {} }')
  } else {
    const fields = new Map<string, string[]>()
    for (const [index, { module, name, kind }] of imports.entries()) {
      const isShared = kind === 'global' && module.endsWith('.wasm')
      if (isShared) lines.push(`import in${index} from ${quote(`${module}?instance`)}`)
      else lines.push(`import { ${quote(name)} as in${index} } from ${quote(module)}`)
      fields.set(module, [
        ...(fields.get(module) ?? []),
        `[${quote(name)}]: in${index}${isShared ? `[${quote(name)}]` : ''}`,
      ])
    }
    const object = [...fields].map(([module, entries]) => `${quote(module)}: { ${entries.join(', ')} }`).join(', ')
    const call = `instantiate(${await urlOf(context, file)}, { ${object} }, ${quote(COMPILE_OPTIONS)})`
    lines.push(`${IMPORT_HELPER}const wasm = (await ${call}).exports`)
  }
  if (isInstance) return [...lines, 'export default wasm'].join('\n')
  for (const [index, { name, kind }] of exports.entries()) {
    const value = kind === 'global' ? `valueOf(wasm[${quote(name)}])` : `wasm[${quote(name)}]`
    lines.push(`const out${index} = ${value}`, `export { out${index} as ${quote(name)} }`)
  }
  return lines.join('\n')
}

async function describe(file: string) {
  try {
    const module = await WebAssembly.compile(await fs.promises.readFile(file))
    const imports = WebAssembly.Module.imports(module).filter((entry) => !entry.module.startsWith('wasm:'))
    return { imports, exports: WebAssembly.Module.exports(module) }
  } catch (cause) {
    const advice = 'If it uses features that this Node lacks, import it with ?init or ?url.'
    throw codedError('INVALID_WASM', `Failed to parse ${file}: ${(cause as Error).message}\n${advice}`, {
      id: file,
      cause,
    })
  }
}
