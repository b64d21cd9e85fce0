import type { EvaluatedModules } from '../evaluated-modules.ts'
import { normalizeModuleId, resolveRelative } from '../ids.ts'
import type { InterceptorOptions, ModuleRunnerOptions } from '../types.ts'
import { type DecodedMap, type SourceMapLike, inlineMapOf, locate, mapUrlOf } from './decoded-map.ts'

interface MapSource {
  modules: EvaluatedModules
  options: InterceptorOptions
  /** The maps of files that the runner did not run. */
  files: Map<string, DecodedMap | undefined>
}

// The process has one way to print stacks, which all its runners share.
const sources = new Set<MapSource>()
let previousFormatter: typeof Error.prepareStackTrace
let nodeUsers = 0
let wasEnabledInNode = false

/** Makes stacks point at the sources, and returns the function that undoes it. */
export function mapStackTraces(
  modules: EvaluatedModules,
  method: ModuleRunnerOptions['sourcemapInterceptor'],
): () => void {
  if (method === false) return () => {}
  const hasNodeSupport = typeof globalThis.process?.setSourceMapsEnabled === 'function'
  if (method === 'node' && !hasNodeSupport) {
    throw new TypeError('"sourcemapInterceptor" cannot be "node" in a runtime without process.setSourceMapsEnabled.')
  }
  if (method === 'node' || (method === undefined && hasNodeSupport)) return enableInNode()

  const source = { modules, options: typeof method === 'object' ? method : {}, files: new Map() }
  if (Error.prepareStackTrace !== formatStack) previousFormatter = Error.prepareStackTrace
  Error.prepareStackTrace = formatStack
  sources.add(source)
  return () => {
    sources.delete(source)
    if (sources.size === 0 && Error.prepareStackTrace === formatStack) Error.prepareStackTrace = previousFormatter
  }
}

function enableInNode(): () => void {
  if (nodeUsers++ === 0) wasEnabledInNode = process.sourceMapsEnabled
  process.setSourceMapsEnabled(true)
  let isUndone = false
  return () => {
    if (!isUndone && --nodeUsers === 0) process.setSourceMapsEnabled(wasEnabledInNode)
    isUndone = true
  }
}

function formatStack(error: Error, frames: NodeJS.CallSite[]): string {
  const lines = frames.map((frame) => `\n    at ${formatFrame(frame)}`)
  return `${error.name || 'Error'}: ${error.message || ''}${lines.join('')}`
}

/** The engine's own text for the frame, with only the place changed. */
function formatFrame(frame: NodeJS.CallSite): string {
  const text = String(frame)
  const [file, line, column] = [frame.getScriptNameOrSourceURL(), frame.getLineNumber(), frame.getColumnNumber()]
  if (!file || !line || !column) return text
  try {
    const map = findMap(file)
    const place = map && locate(map, line, column)
    if (!place) return text
    const mapped = text.replace(`${file}:${line}:${column}`, () => `${place.file}:${place.line}:${place.column}`)
    // A module's top level has no name, but the engine calls that of evaluated code `eval`.
    return mapped.replace(/^(async )?eval \((.*)\)$/, '$1$2')
  } catch {
    // A damaged map must not hide the error that is being reported.
    return text
  }
}

function findMap(file: string): DecodedMap | undefined {
  for (const { modules } of sources) {
    const map = modules.getModuleSourceMapById(file) ?? modules.getModuleSourceMapById(idOfSourceUrl(file))
    if (map) return map
  }
  for (const { options, files } of sources) {
    if (!files.has(file)) files.set(file, retrieveMap(file, options))
    if (files.get(file)) return files.get(file)
  }
}

/** White space would end a `sourceURL` comment, so the environment escapes it. */
function idOfSourceUrl(url: string): string {
  return normalizeModuleId(url.startsWith('file:') ? decodeURIComponent(url) : url.replaceAll('%20', ' '))
}

function retrieveMap(file: string, { retrieveFile, retrieveSourceMap }: InterceptorOptions): DecodedMap | undefined {
  const decode = (map: unknown, url: string) => {
    return { map: (typeof map === 'string' ? JSON.parse(map) : map) as SourceMapLike, url }
  }
  const given = retrieveSourceMap?.(file)
  if (given) return decode(given.map, given.url ?? file)
  const path = file.startsWith('file:') ? idOfSourceUrl(file) : file
  const code = retrieveFile?.(path)
  const url = code && mapUrlOf(code)
  if (!url) return
  if (url.startsWith('data:')) return inlineMapOf(code, path)
  const mapPath = resolveRelative(path, url)
  const json = retrieveFile?.(mapPath)
  return json ? decode(json, mapPath) : undefined
}
