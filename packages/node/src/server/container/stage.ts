import { batched, devAddon, type ModuleAnalysis } from '../../addon/dev.ts'
import type { ResolvedConfig } from '../../config/types.ts'
import type { Diagnostic } from '../../log/errors.ts'
import { storeOf } from '../store.ts'
import type { ModuleJob } from './job.ts'

export interface StageResult {
  /** The text that went in. It is absent if the file could not be read. */
  source: string | undefined
  /** Absent if nothing changed. */
  code: string | null
  moduleType: string | null
  analysis: ModuleAnalysis | null
  diagnostics: Diagnostic[]
}

/** Neighbouring built-in transforms, which the engine runs with one parse, on its own threads. */
export interface Stage {
  run(job: ModuleJob): Promise<StageResult>
  /** Gives a function that compiles again for the sake of the map, and that holds nothing else of the job. */
  lazyMap(id: string, moduleType: string, source: string): () => string | null
}

export function createStage(config: ResolvedConfig, options: object): Stage {
  const native = new (devAddon().DevStage)(JSON.stringify(options))
  const run = batched(async (jobs: ModuleJob[]) => {
    const [ids, types] = [jobs.map((job) => job.id), jobs.map((job) => job.moduleType)]
    const { texts, facts } = await native.run(
      storeOf(config).use(),
      ids,
      types,
      jobs.map((job) => job.code ?? null),
    )
    const all: [string | null, ModuleAnalysis | null, Diagnostic[]][] = JSON.parse(facts)
    return all.map(([moduleType, analysis, diagnostics], index) => {
      const source = jobs[index].code ?? texts[2 * index] ?? undefined
      return { source, code: texts[2 * index + 1], moduleType, analysis, diagnostics }
    })
  })
  return { run, lazyMap: (id, moduleType, source) => () => native.map(id, moduleType, source) }
}
