import fs from 'node:fs'
import type { HotPayload } from '../../../../types/hmrPayload.js'
import { ModuleRunner, createNodeImportMeta } from '../../../module-runner/src/index.ts'
import type {
  ModuleEvaluator,
  ModuleRunnerHmr,
  ModuleRunnerOptions,
  ModuleRunnerTransport,
} from '../../../module-runner/src/index.ts'
import { codedError } from '../log/errors.ts'
import { isFile } from '../paths/index.ts'
import type { DevEnvironment } from '../server/environment.ts'
import type { NormalizedServerHotChannel } from '../server/hmr/channel.ts'

export interface ServerModuleRunnerOptions extends Omit<ModuleRunnerOptions, 'hmr' | 'transport'> {
  /** On by default, unless `server.hmr` is false. */
  hmr?: false | Pick<ModuleRunnerHmr, 'logger'>
  evaluator?: ModuleEvaluator
}

/** A runner in this process, for an environment whose channel came from `createServerHotChannel`. */
export function createServerModuleRunner(
  environment: DevEnvironment,
  options: ServerModuleRunnerOptions = {},
): ModuleRunner {
  const { evaluator, hmr, sourcemapInterceptor, ...rest } = options
  const readFile = { retrieveFile: (file: string) => isFile(file) && fs.readFileSync(file, 'utf8') }
  return new ModuleRunner(
    {
      createImportMeta: createNodeImportMeta,
      ...rest,
      transport: createServerModuleRunnerTransport({ channel: environment.hot }),
      hmr: environment.config.server.hmr !== false && (hmr ?? true),
      sourcemapInterceptor: sourcemapInterceptor === 'prepareStackTrace' ? readFile : sourcemapInterceptor,
    },
    evaluator,
  )
}

export function createServerModuleRunnerTransport({
  channel,
}: {
  channel: NormalizedServerHotChannel
}): ModuleRunnerTransport {
  if (!channel.api?.outsideEmitter) {
    const advice = 'Give the environment `transport: createServerHotChannel()`, or the runner a transport of its own.'
    throw codedError('INVALID_OPTION', `The environment's channel does not lead into this process. ${advice}`)
  }
  const { innerEmitter, outsideEmitter } = channel.api
  let receive: ((payload: HotPayload) => void) | undefined
  const client = { send: (payload: HotPayload) => receive?.(payload) }
  return {
    connect({ onMessage }) {
      outsideEmitter.on('send', (receive = onMessage))
      innerEmitter.emit('vite:client:connect', undefined, client)
      onMessage({ type: 'connected' })
    },
    disconnect() {
      if (receive) outsideEmitter.off('send', receive)
      receive = undefined
      innerEmitter.emit('vite:client:disconnect', undefined, client)
    },
    send(payload) {
      if (payload.type !== 'custom') throw new Error('A runner can only send custom events to its environment.')
      innerEmitter.emit(payload.event, payload.data, client)
    },
    // A call in one process needs no ids and no timer.
    invoke: (payload) => channel.handleInvoke(payload),
  }
}
