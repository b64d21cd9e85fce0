// `chunk.modules`. An object for each of thousands of modules is costly, so it is made only if a plugin asks.
import type { Linked } from './chunks.ts'
import { defineComputed } from './computed.ts'
import type { RenderedChunk, RenderedModule } from './types.ts'

interface Unread {
  linked: Linked
  index: number
  get(): RenderedChunk['modules']
  /** By id, the engine's index of each module. */
  indexes?: Map<string, number>
}

const unread = new WeakMap<RenderedChunk, Unread>()

export function defineModules(chunk: RenderedChunk, linked: Linked, index: number): void {
  let modules: RenderedChunk['modules'] | undefined
  const get = () => {
    unread.delete(chunk)
    return (modules ??= renderedModules(linked, index))
  }
  defineComputed(chunk, 'modules', get)
  unread.set(chunk, { linked, index, get })
}

/** Nothing once a plugin may have changed `modules`. */
function asPlanned(chunk: RenderedChunk): Unread | undefined {
  const entry = unread.get(chunk)
  return Object.getOwnPropertyDescriptor(chunk, 'modules')?.get === entry?.get ? entry : undefined
}

/** `Object.keys(chunk.modules)` */
export function renderedIds(chunk: RenderedChunk): string[] {
  const entry = asPlanned(chunk)
  if (!entry) return Object.keys(chunk.modules)
  const { plan, ids } = entry.linked
  return plan.chunks[entry.index].modules.map((module) => ids[module])
}

/** `chunk.modules[id]?.renderedExports` */
export function renderedExports(chunk: RenderedChunk, id: string): string[] | undefined {
  const entry = asPlanned(chunk)
  if (!entry) return chunk.modules[id]?.renderedExports
  const { native, plan, ids } = entry.linked
  const module = (entry.indexes ??= new Map(plan.chunks[entry.index].modules.map((each) => [ids[each], each]))).get(id)
  return module === undefined ? undefined : native.renderedExports(module)
}

function renderedModules({ native, plan, ids }: Linked, chunk: number): RenderedChunk['modules'] {
  const modules: Record<string, RenderedModule> = {}
  for (const [position, module] of plan.chunks[chunk].modules.entries()) {
    modules[ids[module]] = {
      get code() {
        return native.moduleCode(chunk, position)
      },
      get renderedLength() {
        return native.moduleCode(chunk, position)?.length ?? 0
      },
      get renderedExports() {
        return native.renderedExports(module)
      },
    }
  }
  return modules
}
