import type { ResolvedConfig } from '../../config/types.ts'
import type { Plugin } from '../../plugin/types.ts'
import { scriptStepPlugin } from './step.ts'

const STRINGIFY_ABOVE = { true: 0, auto: 10_000, false: 2 ** 32 - 1 }

export function jsonPlugin(config: ResolvedConfig): Plugin {
  return scriptStepPlugin({ name: 'builtin:vite-json' }, { id: /\.json(?:$|\?)/ }, () => ({
    json: { namedExports: config.json.namedExports, stringifyAbove: STRINGIFY_ABOVE[`${config.json.stringify}`] },
  }))
}
