import type { Environment } from '../config/environment.ts'
import type { ResolvedConfig } from '../config/types.ts'
import { DevEnvironment, type DevEnvironmentContext } from '../server/environment.ts'

export interface FetchableDevEnvironmentContext extends DevEnvironmentContext {
  handleRequest(request: Request): Promise<Response> | Response
}

/** An environment whose runtime is reached with the Fetch API's requests, wherever it runs. */
export class FetchableDevEnvironment extends DevEnvironment {
  private readonly _handleRequest: FetchableDevEnvironmentContext['handleRequest']

  constructor(name: string, config: ResolvedConfig, context: FetchableDevEnvironmentContext) {
    if (typeof context?.handleRequest !== 'function') {
      throw new TypeError('A fetchable environment needs a `handleRequest` function in its context.')
    }
    super(name, config, context)
    this._handleRequest = context.handleRequest
  }

  async dispatchFetch(request: Request): Promise<Response> {
    if (!(request instanceof Request)) throw new TypeError('`dispatchFetch` takes a `Request`.')
    const response = await this._handleRequest(request)
    if (!(response instanceof Response)) throw new TypeError('`handleRequest` has to return a `Response`.')
    return response
  }
}

export function createFetchableDevEnvironment(
  name: string,
  config: ResolvedConfig,
  context: FetchableDevEnvironmentContext,
): FetchableDevEnvironment {
  return new FetchableDevEnvironment(name, config, context)
}

export function isFetchableDevEnvironment(environment: Environment): environment is FetchableDevEnvironment {
  return environment instanceof FetchableDevEnvironment
}
