import { pathToFileURL } from 'node:url'
import type { ExternalFetchResult, FetchFunctionOptions, FetchResult } from '../../../module-runner/src/index.ts'
import { inlineMapComment } from '../code/spelling.ts'
import { type CodedError, codedError } from '../log/errors.ts'
import { hasDriveLetter, isDataUrl, isExternalUrl, unwrapId } from '../paths/index.ts'
import { resolveForNode } from '../resolve/node.ts'
import type { DevEnvironment } from '../server/environment.ts'
import { NOT_LOADED_CODE } from '../server/errors.ts'
import { checkModuleId } from '../server/gate.ts'
import type { TransformResult } from '../server/types.ts'

export interface FetchModuleOptions extends FetchFunctionOptions {
  /** Appends the map and the module's name to the code. True by default. */
  inlineSourceMap?: boolean
  /** @internal Whether a module that no other imports has to pass `server.fs`. */
  isUntrusted?: boolean
}

/** Answers a runner's request for a module: with its code, or with what the runtime is to import instead. */
export async function fetchModule(
  environment: DevEnvironment,
  url: string,
  importer?: string,
  options: FetchModuleOptions = {},
): Promise<FetchResult> {
  const external = findExternal(environment, url, importer)
  if (external) return external

  const request = unwrapId(url)
  const module = await environment.moduleGraph.ensureEntryFromUrl(request, false)
  if (options.isUntrusted && module.importers.size === 0) {
    const refusal = checkModuleId(environment.getTopLevelConfig(), module.id!)
    if (refusal) throw refusal
  }
  const wasTransformed = Boolean(module.transformResult)
  const result = await environment.transformRequest(request).catch((error: CodedError) => {
    // An import that did not resolve is not in the graph, so only the runner knows where it was written.
    if (importer && error?.code === NOT_LOADED_CODE && module.importers.size === 0)
      error.message = error.message.replace(/(?=\. Does the file exist\?$)/, () => ` in ${importer}`)
    throw error
  })
  if (!result) {
    const from = importer ? ` imported from '${importer}'` : ''
    throw codedError(NOT_LOADED_CODE, `[vite] transform failed for module '${url}'${from}.`)
  }
  const revision = revisionOf(result)
  const isStale = options.revision ? options.revision !== revision : !wasTransformed
  if (options.cached && !isStale) return { cache: true }

  // A hashbang is only legal at the start of a script, and this code goes into a function.
  let code = result.code.startsWith('#!') ? `//${result.code.slice(2)}` : result.code
  if (options.inlineSourceMap !== false) code = withInlineMap(code, module.id!, result.map, options.startOffset)
  return { code, file: module.file, id: module.id!, url: module.url, invalidate: isStale, revision }
}

function findExternal(environment: DevEnvironment, url: string, importer?: string): ExternalFetchResult | undefined {
  const { resolve, root, isProduction } = environment.config
  const isBuiltin = resolve.builtins.some((name) => (typeof name === 'string' ? name === url : name.test(url)))
  if (isBuiltin || isDataUrl(url)) return { externalize: url, type: 'builtin' }
  if (url.startsWith('file:')) return
  if (isExternalUrl(url)) return { externalize: url, type: 'network' }
  // Import analysis has turned every other import into a URL, so a name that is left is meant for the runtime.
  if (!importer || /^[./]/.test(url) || hasDriveLetter(url)) return
  const { externalConditions: conditions, dedupe, preserveSymlinks } = resolve
  const found = resolveForNode(url, importer, { root, conditions, dedupe, preserveSymlinks, isProduction })
  if (!found) throw codedError('ERR_MODULE_NOT_FOUND', `Cannot find module '${url}' imported from '${importer}'`)
  return { externalize: pathToFileURL(found.id).href, type: found.format ?? 'commonjs' }
}

const revisions = new WeakMap<TransformResult, string>()
// A runner may outlive the server that it talks to.
const processMark = Date.now().toString(36)
let revisionCount = 0

/** Invalidating a module, even through its imports, gives it a new result. */
function revisionOf(result: TransformResult): string {
  if (!revisions.has(result)) revisions.set(result, `${processMark}-${revisionCount++}`)
  return revisions.get(result)!
}

/** The name under which a module's frames appear in a stack. White space would end the comment that gives it. */
function sourceUrlOf(id: string): string {
  return id.replace(/\s/g, encodeURIComponent)
}

// In two parts, or tools would take the lines below for this file's own.
const COMMENT = ['//# ', 'source'].join('')

function withInlineMap(code: string, id: string, map: TransformResult['map'], startOffset = 0): string {
  if (!map || !('version' in map) || code.includes(`${COMMENT}MappingSource=vite-generated`)) return code
  const json = JSON.stringify({ ...map, mappings: ';'.repeat(startOffset) + map.mappings })
  return [
    code.replace(/\n\/\/# source(?=Mapping)MappingURL=data:[^\s]+\s*$/, '').trimEnd(),
    `${COMMENT}URL=${sourceUrlOf(id)}`,
    `${COMMENT}MappingSource=vite-generated`,
    `${inlineMapComment('js', json)}\n`,
  ].join('\n')
}
