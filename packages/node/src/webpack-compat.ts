// `vite/webpack-compat`: what apps that come from webpack rely on most.
import type { Plugin } from './plugin/types.ts'
import { providePlugin } from './webpack-compat/provide.ts'
import { requireContextPlugin } from './webpack-compat/require-context.ts'
import { tildePlugin } from './webpack-compat/tilde.ts'

export interface Options {
  /** As for webpack's `ProvidePlugin`: `{ $: 'jquery', Buffer: ['buffer', 'Buffer'] }`. */
  provide?: Record<string, string | [module: string, exported: string]>
}

export default function webpackCompat({ provide = {} }: Options = {}): Plugin[] {
  return [requireContextPlugin(), tildePlugin(), ...(Object.keys(provide).length > 0 ? [providePlugin(provide)] : [])]
}
