import fs from 'node:fs'
import path from 'node:path'
import type { AcceptedPlugin, ProcessOptions } from 'postcss'
import type { ResolvedConfig } from '../../config/types.ts'
import { type CodedError, codedError } from '../../log/errors.ts'
import { ancestors, readJson, searchForWorkspaceRoot } from '../../paths/index.ts'

export interface PostcssConfig {
  plugins: AcceptedPlugin[]
  options: ProcessOptions
}

const CONFIG_FILE_RE = /^(?:\.postcssrc(?:\.json|\.ya?ml)?|(?:\.postcssrc|postcss\.config)\.[cm]?[jt]s)$/

const folders = new WeakMap<ResolvedConfig, string | undefined>()
const configs = new WeakMap<ResolvedConfig, Promise<PostcssConfig | undefined>>()

/** Answers without loading anything, since most projects have none. */
export function hasPostcssConfig(config: ResolvedConfig): boolean {
  const { postcss } = config.css
  if (!postcss || typeof postcss === 'string') return configFolder(config) !== undefined
  return Boolean(postcss.plugins?.length) || Object.keys(postcss).some((key) => key !== 'plugins')
}

export function loadPostcssConfig(config: ResolvedConfig): Promise<PostcssConfig | undefined> | undefined {
  if (!hasPostcssConfig(config)) return undefined
  if (!configs.has(config)) configs.set(config, load(config))
  return configs.get(config)
}

async function load(config: ResolvedConfig): Promise<PostcssConfig | undefined> {
  const { postcss } = config.css
  if (postcss && typeof postcss === 'object') {
    const { plugins = [], ...options } = postcss
    return { plugins, options }
  }
  const folder = configFolder(config)
  try {
    const { default: loadConfig } = await import('postcss-load-config')
    // The library's own loaders take neither a byte-order mark nor UTF-16.
    const { plugins, options } = await loadConfig({}, folder, { loaders: { '.json': readJson, noExt: readJson } })
    return plugins.length > 0 || options.parser || options.syntax ? { plugins, options } : undefined
  } catch (cause) {
    const { message, id, loc, frame } = cause as CodedError
    const failure = `Failed to load PostCSS config (searchPath: ${folder}): ${message}`
    throw codedError('INVALID_POSTCSS_CONFIG', failure, { cause, ...(loc && { id, loc, frame }) })
  }
}

function configFolder(config: ResolvedConfig): string | undefined {
  if (!folders.has(config)) {
    const { postcss } = config.css
    const above = [...ancestors(path.resolve(typeof postcss === 'string' ? postcss : config.root))]
    const last = above.indexOf(path.resolve(searchForWorkspaceRoot(config.root)))
    folders.set(config, above.slice(0, last < 0 ? undefined : last + 1).find(holdsConfig))
  }
  return folders.get(config)
}

function holdsConfig(folder: string): boolean {
  try {
    const inManifest = () => Boolean(readJson<{ postcss?: unknown }>(path.join(folder, 'package.json')).postcss)
    return fs.readdirSync(folder).some((name) => CONFIG_FILE_RE.test(name) || (name === 'package.json' && inManifest()))
  } catch {
    return false
  }
}
