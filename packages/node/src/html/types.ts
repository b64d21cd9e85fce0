import type { OutputBundle, OutputChunk } from '../bundler/output/types.ts'
import type { MinimalPluginContextWithoutEnvironment } from '../plugin/types.ts'
import type { ViteDevServer } from '../server/types.ts'

export interface HtmlTagDescriptor {
  tag: string
  /** Values are escaped. `true` gives an attribute without a value. */
  attrs?: Record<string, string | boolean | undefined>
  /** A string is written as it is. */
  children?: string | HtmlTagDescriptor[]
  /** `head-prepend` by default. */
  injectTo?: 'head' | 'body' | 'head-prepend' | 'body-prepend'
}

export type IndexHtmlTransformResult = string | HtmlTagDescriptor[] | { html: string; tags: HtmlTagDescriptor[] }

export interface IndexHtmlTransformContext {
  /** The page's path from the root, with a leading slash. */
  path: string
  filename: string
  /** In dev. */
  server?: ViteDevServer
  /** In a build, except for `pre` hooks. */
  bundle?: OutputBundle
  chunk?: OutputChunk
  /** In dev, what the browser asked for before any fallback. */
  originalUrl?: string
}

export type IndexHtmlTransformHook = (
  this: MinimalPluginContextWithoutEnvironment,
  html: string,
  context: IndexHtmlTransformContext,
) => IndexHtmlTransformResult | void | Promise<IndexHtmlTransformResult | void>

/** A `pre` hook sees the page before its scripts and assets are processed, so those that it adds are too. */
export type IndexHtmlTransform =
  | IndexHtmlTransformHook
  | { order?: 'pre' | 'post' | null; handler: IndexHtmlTransformHook }
