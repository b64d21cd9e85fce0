import { once } from 'node:events'
import os from 'node:os'
import type { Worker } from 'node:worker_threads'
import { codedError } from '../../log/errors.ts'
import { requireFromProject, resolveFromProject } from '../../paths/index.ts'

interface Minified {
  code: string
  map?: unknown
}

interface Terser {
  minify(code: string, options: object): Promise<Minified>
}

const WORKER = `
const { parentPort, workerData } = process.getBuiltinModule('node:worker_threads')
const terser = process.getBuiltinModule('node:module').createRequire(workerData)(workerData)
parentPort.on('message', ([code, options]) => terser.minify(code, options).then(
  ({ code, map }) => parentPort.postMessage({ code, map }),
  ({ message, line, col }) => parentPort.postMessage({ error: line ? message + ' (' + line + ':' + col + ')' : message }),
))`

function isCloneable(value: unknown): boolean {
  try {
    structuredClone(value)
    return true
  } catch {
    return false
  }
}

/** Runs terser on several threads, one chunk at a time on each. */
export class TerserPool {
  #root: string
  #size: number
  #workers: { worker?: Worker; queue: Promise<unknown>; load: number }[] = []

  constructor(root: string, size: number = os.availableParallelism()) {
    this.#root = root
    this.#size = Math.max(size, 1)
  }

  minify(code: string, options: object): Promise<Minified> {
    const file = resolveFromProject('terser', this.#root)
    // A name cache is shared between chunks, and functions cannot be sent.
    if (!file || 'nameCache' in options || !isCloneable(options)) {
      return requireFromProject<Terser>('terser', this.#root, 'build.minify: "terser"').minify(code, options)
    }
    if (this.#workers.length < this.#size) this.#workers.push({ queue: Promise.resolve(), load: 0 })
    const slot = this.#workers.reduce((best, other) => (other.load < best.load ? other : best))
    slot.load += code.length
    const result = slot.queue.then(async () => {
      const threads = await import('node:worker_threads')
      const worker = (slot.worker ??= new threads.Worker(WORKER, { eval: true, workerData: file }))
      worker.ref()
      worker.postMessage([code, options])
      const [answer] = (await once(worker, 'message').finally(() => worker.unref())) as [Minified & { error?: string }]
      if (answer.error) throw codedError('MINIFY_ERROR', `terser cannot minify the chunk: ${answer.error}`)
      return answer
    })
    slot.queue = result.catch(() => {})
    return result
  }

  /** Threads end when their work is done, since another build may share the pool. */
  stop(): void {
    for (const slot of this.#workers.splice(0)) void slot.queue.then(() => slot.worker?.terminate())
  }
}
