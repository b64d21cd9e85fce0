// An ordinary `renderChunk` hook has to see readable code, so every chunk is then parsed again to be minified.
// Built-in plugins use the forms here, which leave modules minified one by one and the code in the engine.
// Each mark is on the handler: once a plugin wraps or replaces that, the hook is an ordinary one.
import type { FunctionPluginHooks, Plugin, PluginContext } from '../../plugin/types.ts'
import { applyEdit } from './store.ts'
import type { NormalizedOutputOptions, RenderedChunk } from './types.ts'

type RenderChunk = FunctionPluginHooks['renderChunk']

export interface ChunkEdit {
  /** Whole statements, put before the chunk's first. */
  intro?: string
  /** Each key is replaced wherever it occurs, by its value as it is. */
  markers?: Record<string, string>
}

export type EditChunk = (
  this: PluginContext,
  chunk: RenderedChunk,
  options: NormalizedOutputOptions,
  meta: { chunks: Record<string, RenderedChunk> },
) => ChunkEdit | undefined | void | Promise<ChunkEdit | undefined | void>

const editors = new WeakMap<object, EditChunk>()
const tolerant = new WeakSet<object>()

/** A `renderChunk` handler that never reads the code. It runs at its place among the others. */
export function withoutCode(edit: EditChunk): RenderChunk {
  const handler: RenderChunk = async function (code, chunk, options, meta) {
    const edited = applyEdit(code, (await edit.call(this, chunk, options, meta)) ?? {})
    return edited === code ? null : { code: edited, map: null }
  }
  editors.set(handler, edit)
  return acceptsMinified(handler)
}

/** Marks a `renderChunk` handler that works on minified code too. Give its hook a `code` filter. */
export function acceptsMinified(handler: RenderChunk): RenderChunk {
  tolerant.add(handler)
  return handler
}

export const editorOf = (handler: object): EditChunk | undefined => editors.get(handler)
export const needsReadableCode = (handler: object): boolean => !tolerant.has(handler)

/** Decisions that are taken once the chunks are planned, before any code is rendered. */
export interface PlanHooks {
  /**
   * True for a chunk that holds nothing to run, such as one of style sheets alone. No other chunk imports it, and
   * `import()` of it only preloads. It leaves the bundle just before this plugin's turn at `generateBundle`, when
   * its `viteMetadata` passes to its importers.
   */
  omitChunk?(this: PluginContext, chunk: RenderedChunk, options: NormalizedOutputOptions): boolean
  /** The name by which other chunks import this one, if that is not its file's. */
  importName?(
    this: PluginContext,
    chunk: RenderedChunk,
    isOmitted: boolean,
    options: NormalizedOutputOptions,
  ): string | undefined
  /** The preload helper's further arguments for the chunk's `import()` of `dynamicImports[position]`, or of no chunk. */
  preloadArguments?(position: number | undefined, options: NormalizedOutputOptions): string
  /** The module and export through which each `import()` goes. Asked before the scan. */
  preloadHelper?: { specifier: string; export: string }
  /**
   * The chunks are lowered by a hook, and minified for their own target after that. Their modules are then compiled
   * for the build's target, and so are those of its other outputs.
   */
  lowersChunks?: boolean
}

const PLAN_HOOKS = Symbol('plan hooks')

export function withPlanHooks<P extends Plugin>(plugin: P, hooks: PlanHooks): P {
  return Object.assign(plugin, { [PLAN_HOOKS]: hooks })
}

export function planHooksOf(plugin: object): PlanHooks | undefined {
  return (plugin as { [PLAN_HOOKS]?: PlanHooks })[PLAN_HOOKS]
}
