// What the footer of `vivace_compile`'s refresh pass does, once for all the modules that are packed without it.
import type { ViteHotContext } from '../../../../types/hot.js'
import type { Namespace } from './definition.ts'

export interface RefreshRuntime {
  register(component: unknown, id: string): void
  createSignatureFunctionForTransform(): unknown
  registerExportsForReactRefresh(id: string, exports: Namespace): void
  validateRefreshBoundaryAndEnqueueUpdate(id: string, before: Namespace, after: Namespace): string | undefined
}

type Boundary = [runtime: RefreshRuntime, id: string, exports: Namespace, hot: ViteHotContext]

const isWorker = 'WorkerGlobalScope' in globalThis
const waiting: Boundary[] = []
let isFirstLoad = true

/** The exports are read later, since a cycle may leave some of them unset for now. */
export function acceptRefresh(...boundary: Boundary): void {
  if (isWorker) return
  if (!Reflect.get(globalThis, '$RefreshReg$')) {
    const advice = "Pass the page through transformIndexHtml, or import '@vitejs/plugin-react/preamble' first."
    throw new Error(`@vitejs/plugin-react can't detect preamble. ${advice}`)
  }
  if (waiting.push(boundary) > 1) return
  if (!isFirstLoad) return queueMicrotask(acceptWaiting)
  // Only an update needs this work, so the page may show first.
  boundary[3].on('vite:beforeUpdate', acceptWaiting)
  ;(globalThis.requestIdleCallback ?? setTimeout)(acceptWaiting)
}

function acceptWaiting(): void {
  isFirstLoad = false
  for (const [runtime, id, before, hot] of waiting.splice(0)) {
    try {
      runtime.registerExportsForReactRefresh(id, before)
      hot.accept((after) => {
        const reason = after && runtime.validateRefreshBoundaryAndEnqueueUpdate(id, before, after)
        if (reason) hot.invalidate(reason)
      })
    } catch (error) {
      reportError(error)
    }
  }
}
