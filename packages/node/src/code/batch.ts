// Waking a thread costs the JavaScript thread about as much as compiling a small module would. A plugin that compiles
// thousands of them, as those of Vue and Svelte do, pays that once for many.
import { type Outcome, type ScriptJob, scriptAddon } from '../addon/script.ts'

/** Characters of source that are worth a thread. */
const BATCH_SIZE = 32 << 10

interface Batch {
  jobs: ScriptJob[]
  size: number
  outcomes: Promise<Outcome[]>
  start(): void
}

let filling: Batch | undefined
let running = 0

function createBatch(): Batch {
  const batch = { jobs: [] as ScriptJob[], size: 0 } as Batch
  batch.outcomes = new Promise<Outcome[]>((resolve) => {
    batch.start = () => {
      if (filling !== batch) return
      filling = undefined
      running++
      resolve(scriptAddon().runScriptJobs(batch.jobs))
    }
  }).finally(() => {
    if (--running === 0) filling?.start()
  })
  return batch
}

/** `job.run()`, but while other jobs are running a small one waits for company. */
export async function runBatched(job: ScriptJob, size: number): Promise<Outcome> {
  if (size >= BATCH_SIZE) return job.run()
  const batch = (filling ??= createBatch())
  const index = batch.jobs.push(job) - 1
  if ((batch.size += size) >= BATCH_SIZE || running === 0) batch.start()
  return (await batch.outcomes)[index]
}
