import type { ResolvedConfig } from '../config/types.ts'
import type { Connect } from '../server/http/connect.ts'
import type { HttpServer, ResolvedServerUrls } from '../server/http/options.ts'
import type { BindCLIShortcutsOptions } from '../server/shortcuts.ts'

export interface PreviewServer {
  config: ResolvedConfig
  middlewares: Connect.Server
  httpServer: HttpServer
  /** `null` while the server is not listening. */
  resolvedUrls: ResolvedServerUrls | null
  printUrls(): void
  bindCLIShortcuts(options?: BindCLIShortcutsOptions<PreviewServer>): void
  close(): Promise<void>
}
