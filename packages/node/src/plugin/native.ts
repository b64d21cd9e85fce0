import type { Environment } from '../config/environment.ts'
import { getHookHandler } from './hooks.ts'
import type { Plugin } from './types.ts'

/**
 * What a built-in plugin does to a module, as plain data for the crate that owns the work.
 *
 * - `alias`, `resolve` stand for `resolveId`; `resolve` for `load` too.
 * - `script` stands for `transform`. Its options are a part of `ScriptOptions`; the parts of neighbours are merged.
 * - `css` and `cssPost` stand for `transform` together. A sheet that they decline goes to the JavaScript hooks.
 * - `none` says that the engine already does what the plugin's per-module hooks do.
 */
export interface NativeStep {
  kind: 'alias' | 'resolve' | 'script' | 'css' | 'cssPost' | 'none'
  options?: unknown
  entries?: unknown
}

/** Returns nothing to have the JavaScript hooks run in this environment. */
export type DescribeStep = (environment: Environment) => NativeStep | undefined

const MODULE_HOOKS = ['resolveId', 'load', 'transform'] as const
// A symbol key survives `{ ...plugin }`, so a copy whose hooks are unchanged stays native.
const NATIVE = Symbol('native step')

interface Marked {
  [NATIVE]?: { describe: DescribeStep; original: unknown[] }
}

function hookState(plugin: Plugin): unknown[] {
  return MODULE_HOOKS.flatMap((name) => {
    const hook = plugin[name]
    return [hook && getHookHandler(hook), typeof hook === 'object' ? hook.filter : undefined]
  })
}

/** Marks a built-in whose per-module hooks run in Rust for as long as nobody replaces them. */
export function withNative<P extends Plugin>(plugin: P, describe: DescribeStep): P {
  return Object.assign(plugin, { [NATIVE]: { describe, original: hookState(plugin) } })
}

/** The step that stands for the plugin, unless one of its hooks or filters was wrapped, replaced or removed. */
export function nativeStepOf(plugin: Plugin, environment: Environment | undefined): NativeStep | undefined {
  const mark = (plugin as Marked)[NATIVE]
  if (!mark || hookState(plugin).some((value, index) => value !== mark.original[index])) return undefined
  return mark.describe(environment as Environment)
}
