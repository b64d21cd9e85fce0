import type { ModuleAnalysis } from '../../addon/dev.ts'
import type { ModuleType } from '../../plugin/types.ts'
import type { Draft } from '../transform/draft.ts'
import { MapChain } from './map-chain.ts'

/** One module on its way through `load` and `transform`. */
export interface ModuleJob {
  readonly id: string
  /** Absent until a hook has loaded the module or its file has been read. */
  code: string | undefined
  moduleType: ModuleType
  readonly maps: MapChain
  /** What hooks passed to `addWatchFile`. */
  watched: Set<string> | undefined
  /** Made by the engine along with the code, and dropped when a hook changes that. */
  analysis: ModuleAnalysis | undefined
  /** What import analysis was given and what it made. The first stands for the module if no later hook changes it. */
  drafted?: { draft: Draft; finished: string }
}

export function createJob(id: string, moduleType = moduleTypeOf(id)): ModuleJob {
  return { id, code: undefined, moduleType, maps: new MapChain(id), watched: undefined, analysis: undefined }
}

function moduleTypeOf(id: string): ModuleType {
  const extension = /\.([jt]sx|[cm]?ts|json|css)(?:$|\?)/.exec(id)?.[1] ?? 'js'
  return extension.endsWith('ts') ? 'ts' : extension
}
