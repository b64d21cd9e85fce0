// From a URL to a module's finished code, which the graph keeps until the module is invalidated.
import path from 'node:path'
import { analyzeModule } from '../../addon/dev.ts'
import { checkPublicFile } from '../../assets/public.ts'
import { readText } from '../../code/read.ts'
import { ssrTransform } from '../../code/ssr-transform.ts'
import { type CodedError, codedError } from '../../log/errors.ts'
import { isFile, stripBase } from '../../paths/index.ts'
import { importResolverOf } from '../../plugins/dev/import-targets.ts'
import { createJob } from '../container/job.ts'
import type { MapChain } from '../container/map-chain.ts'
import type { FileSource } from '../container/transforms.ts'
import type { DevEnvironment } from '../environment.ts'
import { NOT_LOADED_CODE, PUBLIC_FILE_CODE } from '../errors.ts'
import { checkModuleId, DENIED_CODE } from '../gate.ts'
import type { EnvironmentModuleNode as Node } from '../graph/node.ts'
import type { TransformResult } from '../types.ts'
import { resultOfDraft } from './draft.ts'
import { draftOf, lazyResult, mapMakerOf } from './lazy-result.ts'
import { finishMap, takeLinkedMap } from './source-maps.ts'
import { browserUrl, graphUrl, plainUrl, timestampOf } from './urls.ts'

/** Stands in for the transforms if no `load` hook has a part in the module. It gives nothing if it cannot after all. */
export type Shortcut = () => Promise<TransformResult | undefined>

export async function requestModule(environment: DevEnvironment, rawUrl: string): Promise<TransformResult> {
  const { moduleGraph } = environment
  const url = plainUrl(rawUrl)
  // The node exists before its file is read, so that a save in between finds something to invalidate.
  const node = await moduleGraph.ensureEntryFromUrl(url, false)
  try {
    return await transformNode(environment, node)
  } catch (error) {
    const { code } = error as CodedError
    if (code === NOT_LOADED_CODE || code === PUBLIC_FILE_CODE || code === DENIED_CODE) moduleGraph._discard(url, node)
    throw error
  }
}

/** Callers share one run, unless the module has been invalidated since it began. */
export function transformNode(
  environment: DevEnvironment,
  node: Node,
  shortcut?: Shortcut,
): TransformResult | Promise<TransformResult> {
  if (node.transformResult) return node.transformResult
  return environment._requests.share(node, async () => {
    const { _revision: revision, invalidationState: earlier } = node
    const result =
      typeof earlier === 'object'
        ? withNewTimestamps(environment, node, earlier)
        : await compile(environment, node, shortcut)
    if (node._revision === revision) {
      node.invalidationState = undefined
      environment.moduleGraph.updateModuleTransformResult(node, result)
    }
    return result
  })
}

async function compile(environment: DevEnvironment, node: Node, shortcut?: Shortcut): Promise<TransformResult> {
  const { pluginContainer } = environment
  const [id, file] = [node.id!, node.file!]
  const refusal = environment._skipFsCheck ? undefined : checkModuleId(environment.getTopLevelConfig(), id, node.url)
  const job = createJob(id)
  const source: FileSource = {
    isPlainPath: id === file && path.isAbsolute(file),
    read() {
      if (isFile(file)) return readText(file)
      throw notFound(environment, node)
    },
    adopt(text) {
      pluginContainer._watch(file)
      return takeLinkedMap(environment, file, text, job.maps)
    },
  }
  try {
    await pluginContainer._load(job, Boolean(refusal))
    if (refusal && job.code === undefined) throw refusal
    const result = shortcut && job.code === undefined && !job.watched && (await shortcut())
    if (result) return result
    if (job.code !== undefined && isFile(file)) pluginContainer._watch(file)
    await pluginContainer._transform(job, source)
  } catch (error) {
    // Mending a file that the module watches, such as a Sass partial, has to bring the module back.
    for (const watched of job.watched ?? []) environment.moduleGraph._addImport(node, watched)
    throw error
  } finally {
    // Even after a failure the module has been asked for, so a change to it has to reach its importers.
    node.isSelfAccepting ??= false
  }

  const makeMap = mapMaker(environment, file, job.maps)
  const draft = job.drafted?.finished === job.code ? job.drafted?.draft : undefined
  if (!environment._options.dev.moduleRunnerTransform) return lazyResult(job.code!, makeMap, draft)
  return (await ssrTransform(job.code!, makeMap(), node.url, job.maps.original))!
}

/** Apart from its caller, so that the closure holds nothing else of the job. */
function mapMaker(environment: DevEnvironment, file: string, maps: MapChain): () => TransformResult['map'] {
  return () => finishMap(environment, file, maps.combine())
}

/** Points a module's imports at the newest versions, with no need for plugins. */
function withNewTimestamps(environment: DevEnvironment, node: Node, earlier: TransformResult): TransformResult {
  const draft = draftOf(earlier)
  if (draft) {
    const links = draft.links.map((link) => link && importResolverOf(environment).current(link))
    return resultOfDraft(environment, node, { text: draft.text, links }, mapMakerOf(earlier))
  }
  const analysis = environment.config.consumer === 'client' && !earlier.ssr && analyzeModule(node.id!, earlier.code)
  if (!analysis || 'Err' in analysis) return { ...earlier }
  const { base } = environment.config
  let [code, done] = ['', 0]
  for (const [kind, specifier, [start, end]] of analysis.Ok.imports) {
    const url = specifier !== null && kind !== 'accept' && stripBase(specifier, base)
    const imported = url && environment.moduleGraph._nodeAt(url)
    if (!imported || !node.importedModules.has(imported) || imported.lastHMRTimestamp === timestampOf(url)) continue
    code += earlier.code.slice(done, start) + JSON.stringify(browserUrl(graphUrl(url), base, imported.lastHMRTimestamp))
    done = end
  }
  return lazyResult(code + earlier.code.slice(done), mapMakerOf(earlier))
}

function notFound(environment: DevEnvironment, { url, id, importers }: Node): CodedError {
  const [importer] = importers
  const what = `Failed to load url ${url} (resolved id: ${id})${importer ? ` in ${importer.file ?? importer.url}` : ''}.`
  if (!checkPublicFile(url, environment.getTopLevelConfig()))
    return codedError(NOT_LOADED_CODE, `${what} Does the file exist?`)
  const advice = 'This file is in the public directory, which is copied as it is. Refer to it from HTML, or move it.'
  return codedError(PUBLIC_FILE_CODE, `${what} ${advice}`)
}
