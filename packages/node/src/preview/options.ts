import type { CommonServerOptions, ResolvedCommonServerOptions } from '../server/http/options.ts'
import type { ResolvedServerOptions } from '../server/options.ts'

const DEFAULT_PREVIEW_PORT = 4173

export interface PreviewOptions extends CommonServerOptions {}
export interface ResolvedPreviewOptions extends ResolvedCommonServerOptions {}

/** Everything but the port defaults to the dev server's setting, so that both can run at once. */
export function resolvePreviewOptions(
  preview: PreviewOptions | undefined,
  server: ResolvedServerOptions,
): ResolvedPreviewOptions {
  return {
    port: preview?.port ?? DEFAULT_PREVIEW_PORT,
    strictPort: preview?.strictPort ?? server.strictPort,
    host: preview?.host ?? server.host,
    allowedHosts: preview?.allowedHosts ?? server.allowedHosts,
    https: preview?.https ?? server.https,
    open: preview?.open ?? server.open,
    proxy: preview?.proxy ?? server.proxy,
    cors: preview?.cors ?? server.cors,
    headers: preview?.headers ?? server.headers,
  }
}
