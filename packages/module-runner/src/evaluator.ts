import { ssrModuleExportsKey } from './keys.ts'
import type { ModuleEvaluator, ModuleRunnerContext, UserValue } from './types.ts'

const AsyncFunction = (async () => {}).constructor as FunctionConstructor

/** Runs a module as the body of an async function, and leaves external ones to the runtime's `import()`. */
export class ESModulesEvaluator implements ModuleEvaluator {
  /** The language fixes the text of a constructed function: its body starts on the third line, with our directive. */
  readonly startOffset: number = 3

  async runInlinedModule(context: ModuleRunnerContext, code: string): Promise<UserValue> {
    await new AsyncFunction(...Object.keys(context), `"use strict";\n${code}`)(...Object.values(context))
    Object.seal(context[ssrModuleExportsKey])
  }

  runExternalModule(file: string): Promise<UserValue> {
    return import(/* @vite-ignore */ file)
  }
}
