import type { DepOptimizationOptions } from '../optimizer/options.ts'
import type { EnvironmentResolveOptions } from '../resolve/options.ts'

export type SSRTarget = 'node' | 'webworker'
export type SsrDepOptimizationConfig = DepOptimizationOptions

/** A short way to set the options of the environment named `ssr`. */
export interface SSROptions extends Pick<EnvironmentResolveOptions, 'external' | 'noExternal'> {
  /** `webworker` resolves packages as a browser would. The default is `node`. */
  target?: SSRTarget
  /** Nothing is pre-bundled for a server unless `include` lists it. */
  optimizeDeps?: SsrDepOptimizationConfig
  resolve?: Pick<EnvironmentResolveOptions, 'conditions' | 'externalConditions' | 'mainFields'>
}

export interface ResolvedSSROptions extends SSROptions {
  target: SSRTarget
  optimizeDeps: SsrDepOptimizationConfig
}
