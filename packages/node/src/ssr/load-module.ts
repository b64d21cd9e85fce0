// `server.ssrLoadModule`: a runner without hot updates, which asks on each call what has changed.
import { type EvaluatedModuleNode, ModuleRunner, createNodeImportMeta } from '../../../module-runner/src/index.ts'
import { colors } from '../log/colors.ts'
import { type CodedError, buildErrorMessage } from '../log/errors.ts'
import { unwrapId } from '../paths/index.ts'
import type { DevEnvironment } from '../server/environment.ts'
import type { ViteDevServer } from '../server/types.ts'
import { ssrFixStacktrace } from './stack-traces.ts'

type Exports = Awaited<ReturnType<ViteDevServer['ssrLoadModule']>>

/** Frameworks read `ssrModule` and `ssrError` from the graph. */
class GraphRunner extends ModuleRunner {
  readonly #environment: DevEnvironment

  constructor(environment: DevEnvironment) {
    super({
      transport: { invoke: (payload) => invoke(environment, payload as { data?: { data: unknown[] } }) },
      createImportMeta: createNodeImportMeta,
      sourcemapInterceptor: false,
      hmr: false,
    })
    this.#environment = environment
  }

  protected override async directRequest(
    url: string,
    node: EvaluatedModuleNode,
    callstack: string[],
  ): Promise<Exports> {
    const module = node.meta && this.#environment.moduleGraph.getModuleById(node.meta.id)
    try {
      const exports = await super.directRequest(url, node, callstack)
      if (module) Object.assign(module, { ssrModule: exports, ssrError: null })
      return exports
    } catch (error) {
      if (module) module.ssrError = error as Error
      throw error
    }
  }
}

/** Past the channel, which a custom `ssr` environment may lead elsewhere, and which would copy errors. */
async function invoke(environment: DevEnvironment, payload: { data?: { data: unknown[] } }) {
  return { result: await environment.fetchModule(...(payload.data!.data as Parameters<DevEnvironment['fetchModule']>)) }
}

const runners = new WeakMap<DevEnvironment, GraphRunner>()

export async function ssrLoadModule(url: string, server: ViteDevServer, fixStacktrace = false): Promise<Exports> {
  const environment = server.environments.ssr
  if (!runners.has(environment)) runners.set(environment, new GraphRunner(environment))
  try {
    return await runners.get(environment)!.import(unwrapId(url))
  } catch (thrown) {
    const error = thrown as CodedError
    if (thrown instanceof Error && fixStacktrace) ssrFixStacktrace(error, environment.moduleGraph)
    const heading = colors.red(`Error when evaluating SSR module ${url}: ${error?.message ?? String(thrown)}`)
    const { logger, clearScreen } = server.config
    if (thrown instanceof Error)
      logger.error(buildErrorMessage(error, [heading]), { timestamp: true, clear: clearScreen, error })
    else logger.error(heading, { timestamp: true })
    throw thrown
  }
}
