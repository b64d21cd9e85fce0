import path from 'node:path'
import { readText } from '../../code/read.ts'
import { colors } from '../../log/colors.ts'
import { resolvePath } from '../../paths/index.ts'
import type { DevEnvironment } from '../environment.ts'
import type { ViteDevServer } from '../types.ts'
import { urlOfId } from './urls.ts'

/** Transforms the files that `dev.warmup` lists. A page stands for the modules that it loads. */
export async function warmUpFiles(server: ViteDevServer, environment: DevEnvironment): Promise<void> {
  const { root, dev } = environment.config
  if (dev.warmup.length === 0) return
  const { glob, isDynamicPattern } = await import('tinyglobby')
  const patterns = dev.warmup.filter((entry) => isDynamicPattern(entry))
  const ignore = ['**/.git/**', '**/node_modules/**']
  const matched = await glob(patterns, { cwd: root, absolute: true, expandDirectories: false, ignore })
  const named = dev.warmup.filter((entry) => !patterns.includes(entry))

  for (const file of [...named, ...matched].map((each) => resolvePath(root, each))) {
    const url = urlOfId(file, root, true)
    if (path.extname(file) !== '.html') {
      void environment.warmupRequest(url)
      continue
    }
    try {
      await server.transformIndexHtml(url, readText(file))
    } catch (error) {
      const message = `Pre-transform error (${colors.cyan(file)}): ${(error as Error).message}`
      environment.logger.error(message, { error: error as Error, timestamp: true })
    }
  }
}
