import fs from 'node:fs'
import { Module } from 'node:module'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { ancestors, findNearestPackage, isFile, tryStat } from '../../paths/index.ts'
import type { ConfigModule } from '../load.ts'
import type { ConfigEnv, UserConfigExport } from '../types.ts'
import { bundleConfig, type ConfigFormat } from './bundle.ts'
import { explainFailure } from './failure.ts'

/** The parts of Node's CommonJS loader that run a script which is on no disk. */
interface LoaderInternals {
  _nodeModulePaths(folder: string): string[]
  _compile(code: string, file: string): void
}

interface Exports {
  __esModule?: boolean
  default?: unknown
}

function formatOf(file: string): ConfigFormat {
  if (/\.[cm][jt]s$/.test(file)) return /\.m.s$/.test(file) ? 'es' : 'cjs'
  return findNearestPackage(path.dirname(file))?.data.type === 'module' ? 'es' : 'cjs'
}

function runCommonJs(code: string, file: string): Exports {
  const module = new Module(file) as Module & LoaderInternals
  module.filename = file
  module.paths = (Module as unknown as LoaderInternals)._nodeModulePaths(path.dirname(file))
  module._compile(code, file)
  return module.exports
}

/** Writes the bundle where watchers do not look, or else beside the config. Gives nothing on a read-only disk. */
function writeTemporary(code: string, file: string): string | undefined {
  const name = `${path.basename(file)}.timestamp-${Date.now()}-${Math.random().toString(16).slice(2)}.mjs`
  const packages = [...ancestors(path.dirname(file))].map((folder) => path.join(folder, 'node_modules')).find(tryStat)
  for (const folder of [...(packages ? [path.join(packages, '.vite-temp')] : []), path.dirname(file)]) {
    try {
      fs.mkdirSync(folder, { recursive: true })
      fs.writeFileSync(path.join(folder, name), code)
      return path.join(folder, name)
    } catch {
      fs.rm(path.join(folder, name), () => {})
    }
  }
  return undefined
}

/** The default export, or a plain `module.exports`. */
function configOf(exports: Exports | undefined, isNamespace: boolean): unknown {
  if (isNamespace || exports?.__esModule) return configOf(exports?.default as Exports, false)
  return exports && 'default' in Object(exports) ? exports.default : exports
}

function urlOf(code: string, temporary: string | undefined): string {
  // The fragment keeps Node from answering with an earlier run of the same text.
  return temporary ? pathToFileURL(temporary).href : `data:text/javascript,${encodeURIComponent(code)}#${Math.random()}`
}

export async function loadBundled(file: string): Promise<ConfigModule> {
  const format = formatOf(file)
  const isModule = format === 'es'
  const chunk = await bundleConfig(file, format)
  const temporary = isModule ? writeTemporary(chunk.code, file) : undefined
  const location = isModule ? urlOf(chunk.code, temporary) : file
  const explained = (error: unknown) => {
    if (error instanceof Error) explainFailure(error, { file, location, temporary, map: chunk.map })
    throw error
  }
  try {
    const config = configOf(
      isModule ? await import(location) : runCommonJs(chunk.code, file),
      isModule,
    ) as UserConfigExport
    const exported =
      typeof config === 'function' ? (env: ConfigEnv) => Promise.resolve(env).then(config).catch(explained) : config
    return { exported, dependencies: chunk.moduleIds.filter(isFile) }
  } catch (error) {
    return explained(error)
  } finally {
    if (temporary && isFile(temporary)) fs.unlinkSync(temporary)
  }
}
