import type { FileUrl } from '../../addon/html.ts'
import { fileUrlExpression } from '../../assets/expression.ts'
import { devPath, encodePath, withDevBase } from '../../assets/urls.ts'
import { editCode } from '../../code/edit.ts'
import type { ResolvedConfig } from '../../config/types.ts'
import { ENV_PUBLIC_PATH, cleanUrl, hasQuery, joinUrlSegments, splitPostfix } from '../../paths/index.ts'
import type { Plugin, PluginContext } from '../../plugin/types.ts'
import { bundleWorker, emitWorkerFiles, forgetWorkers, referToWorker } from './worker-bundles.ts'

const WORKER_QUERY = /[?&](worker|sharedworker)(?:&|$)/
const WORKER_FILE_QUERY = /[?&]worker_file&type=(\w+)(?:&|$)/

/** Makes a constructor of each `?worker` import. A build bundles every worker on its own; in dev it is a module. */
export function workerPlugin(config: ResolvedConfig): Plugin {
  return {
    name: 'vite:worker',
    buildStart() {
      forgetWorkers(this.environment)
    },

    load: {
      filter: { id: WORKER_QUERY },
      async handler(id) {
        return { code: await workerModule(this, id), map: { mappings: '' }, moduleType: 'js', moduleSideEffects: false }
      },
    },

    // In dev, what `define` names are globals, which a worker has to set up for itself.
    transform: {
      filter: { id: WORKER_FILE_QUERY },
      async handler(code, id) {
        const { environment } = this
        if (environment.mode !== 'dev') return
        const type = WORKER_FILE_QUERY.exec(id)![1]
        let prelude = `importScripts(${JSON.stringify(joinUrlSegments(config.base, ENV_PUBLIC_PATH))})`
        if (type === 'module') prelude = `import ${JSON.stringify(ENV_PUBLIC_PATH)}`
        if (type === 'ignore') prelude = `{${(await environment.transformRequest(ENV_PUBLIC_PATH))?.code ?? ''}\n}`
        // A directive stays in force only at the very start.
        const start = /^(?:#!.*\n)?(?:\s*(["'])use strict\1;?)?/.exec(code)![0].length
        return editCode(code, [[start, start, `${start ? ';' : ''}${prelude};\n`]], true)
      },
    },

    resolveImportMeta(property, { format }) {
      if (!config.isWorker || format !== 'iife') return
      if (property === 'url') return 'self.location.href'
      if (!property) return '({url:self.location.href})'
    },

    generateBundle(_options, bundle) {
      emitWorkerFiles(this, bundle)
    },
  }
}

/** An expression for the URL from which the worker of that id is started. */
export async function workerUrlExpression(
  context: PluginContext,
  id: string,
  type: NonNullable<FileUrl['worker']>,
): Promise<string> {
  const config = context.environment.getTopLevelConfig()
  const file = cleanUrl(id)
  if (context.environment.mode !== 'build') {
    return JSON.stringify(`${withDevBase(config, encodePath(devPath(config.root, file)))}?worker_file&type=${type}`)
  }
  // A worker that starts another of its kind cannot hold its own hash.
  if (config.bundleChain.at(-1) === file) return 'self.location.href'
  return fileUrlExpression(await referToWorker(context, file))
}

async function workerModule(context: PluginContext, id: string): Promise<string> {
  const config = context.environment.getTopLevelConfig()
  const { file, postfix } = splitPostfix(id)
  const isBuild = context.environment.mode === 'build'
  const constructor = WORKER_QUERY.exec(id)![1] === 'worker' ? 'Worker' : 'SharedWorker'
  const options = `{ ${!isBuild || config.worker.format === 'es' ? 'type: "module", ' : ''}name: options?.name }`
  const wrapper = (url: string) =>
    `export default function WorkerWrapper(options) {\n  return new ${constructor}(${url}, ${options})\n}`

  if (isBuild && hasQuery(postfix, 'inline') && config.bundleChain.at(-1) !== file) {
    const { entry } = await bundleWorker(context, file, true)
    const source = `const source = ${JSON.stringify(entry.code)}\n`
    const dataUrl = '"data:text/javascript;charset=utf-8," + encodeURIComponent(source)'
    // Pages share a worker only if its URL is the same for all of them, which that of a blob is not.
    if (constructor === 'SharedWorker') return source + wrapper(dataUrl)
    const blobUrl = 'URL.createObjectURL(new Blob([source], { type: "text/javascript;charset=utf-8" }))'
    return `${source}let url\n${wrapper(`url ??= URL.createObjectURL ? ${blobUrl} : ${dataUrl}`)}`
  }
  const url = await workerUrlExpression(context, id, 'module')
  return hasQuery(postfix, 'url') ? `export default ${url}` : wrapper(url)
}
