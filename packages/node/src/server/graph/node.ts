import type { UserValue } from '../../../../../types/hmrPayload.js'
import { hasQuery, isCSSRequest } from '../../paths/index.ts'
import type { CustomPluginOptions, ModuleInfo } from '../../plugin/types.ts'
import type { Link } from '../../plugins/dev/import-targets.ts'
import type { PackState } from '../packs/modules.ts'
import type { TransformResult } from '../types.ts'

export class EnvironmentModuleNode {
  environment: string
  /** The path under which it is served, without the base. */
  url: string
  id: string | null = null
  file: string | null = null
  /** `css` is a style sheet served as such, and `asset` a file that is only watched. */
  type: 'js' | 'css' | 'asset'
  info?: ModuleInfo
  meta?: CustomPluginOptions

  importers = new Set<EnvironmentModuleNode>()
  importedModules = new Set<EnvironmentModuleNode>()
  acceptedHmrDeps = new Set<EnvironmentModuleNode>()
  acceptedHmrExports: Set<string> | null = null
  /** By the id of the imported module. Kept only with `experimental.hmrPartialAccept`. */
  importedBindings: Map<string, Set<string>> | null = null
  /** Unknown until the module has been transformed. */
  isSelfAccepting?: boolean
  /** The imports whose updates change nothing in this module but their URLs. */
  staticImportedUrls?: Set<string>

  transformResult: TransformResult | null = null
  ssrModule: Record<string, UserValue> | null = null
  ssrError: Error | null = null
  lastHMRTimestamp = 0
  lastHMRInvalidationReceived = false
  lastInvalidationTimestamp = 0
  /** The last result, if only its imports' timestamps are out of date. */
  invalidationState: TransformResult | 'HARD_INVALIDATED' | undefined = undefined
  /** @internal Counts invalidations, so that a transform can tell that it was overtaken. */
  _revision = 0
  /** @internal How importers name it, once one has. */
  _link: Link | undefined = undefined
  /** @internal */
  _packs: PackState | undefined = undefined

  constructor(url: string, environment: string, setIsSelfAccepting = true) {
    this.environment = environment
    this.url = url
    this.type = hasQuery(url, 'direct') && isCSSRequest(url) ? 'css' : 'js'
    this.isSelfAccepting = setIsSelfAccepting ? false : undefined
  }
}

let lastTimestamp = 0

/** The time, but never the same twice: it makes the URLs of a module's versions differ. */
export function nextTimestamp(): number {
  return (lastTimestamp = Math.max(Date.now(), lastTimestamp + 1))
}
