import fs from 'node:fs'
import { outputFolders } from '../../build/outputs.ts'
import { sessions } from '../../bundler/output/session.ts'
import type { Environment } from '../../config/environment.ts'
import { colors } from '../../log/colors.ts'
import { isInside, normalizePath } from '../../paths/index.ts'
import type { Plugin } from '../../plugin/types.ts'

/** Notes what the output folders hold. They are emptied, and get the public files, only when the new files are ready. */
export function prepareOutDirPlugin(): Plugin {
  return {
    name: 'vite:prepare-out-dir',
    renderStart: {
      order: 'pre',
      handler() {
        const { environment } = this
        const { build, root, publicDir } = environment.config
        const transaction = build.write ? sessions.get(environment)?.transaction : undefined
        if (!transaction) return
        const folders = outputFolders(environment).map(normalizePath)
        const empty = build.emptyOutDir ?? folders.every((folder) => mayEmpty(environment, folder))
        const hasPublicFiles = build.copyPublicDir && publicDir && fs.existsSync(publicDir)
        for (const folder of folders) {
          const holdsRoot = isInside(folder, `${root}/`)
          if (empty && holdsRoot)
            warn(environment, `outDir ${folder} holds the project itself and will not be emptied.`)
          if (hasPublicFiles && (isInside(folder, `${publicDir}/`) || isInside(publicDir, folder))) {
            warn(environment, `outDir ${folder} and publicDir ${publicDir} are not separate folders. Move one of them.`)
          }
          const protect = hasPublicFiles ? [publicDir] : []
          transaction.prepare(folder, { empty: empty && !holdsRoot, protect, copyFrom: protect[0] })
        }
      },
    },
  }
}

function mayEmpty(environment: Environment, folder: string): boolean {
  const { root } = environment.config
  if (folder !== root && isInside(root, folder)) return true
  warn(
    environment,
    `outDir ${folder} is not inside project root and will not be emptied.\nUse --emptyOutDir to override.`,
  )
  return false
}

function warn({ logger }: Environment, message: string): void {
  logger.warnOnce(colors.yellow(`\n${colors.bold('(!)')} ${message}\n`))
}
