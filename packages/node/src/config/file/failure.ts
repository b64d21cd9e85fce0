// An error from running the config's bundle speaks of that bundle, which the user has never seen.
import { SourceMap, type SourceMapPayload } from 'node:module'
import { readText } from '../../code/read.ts'
import { type CodedError, placeIn, type Position } from '../../log/errors.ts'
import { isFile, normalizePath } from '../../paths/index.ts'

export interface ConfigBundle {
  /** The config file. */
  file: string
  /** What stacks call the bundle. */
  location: string
  temporary: string | undefined
  map: unknown
}

type Place = Position & { file: string }

/** Makes the error name the files that the user wrote. Whatever it says of itself already stays. */
export function explainFailure(error: CodedError, bundle: ConfigBundle): void {
  const [place] = restoreStack(error, bundle)
  // `Reflect.set` lets a frozen error be.
  const { file, temporary } = bundle
  if (temporary && error.message.includes(temporary)) {
    const advice = error.code === 'ERR_MODULE_NOT_FOUND' ? '\nInstall it, or correct the import.' : ''
    const message = error.message.replaceAll(temporary, () => file) + advice
    Reflect.set(
      error,
      'stack',
      error.stack?.replace(error.message, () => message),
    )
    Reflect.set(error, 'message', message)
  }
  if (error.code === undefined) Reflect.set(error, 'code', 'INVALID_CONFIG')
  if (!place || error.id || error.loc || !isFile(place.file)) return
  const details = placeIn(place.file, readText(place.file), place)
  for (const [key, value] of Object.entries(details)) Reflect.set(error, key, value)
}

/** Returns the original place of each frame that lay in the bundle. */
function restoreStack(error: Error, { location, map }: ConfigBundle): Place[] {
  if (!error.stack || !map) return []
  const positions = new SourceMap(JSON.parse(JSON.stringify(map)) as SourceMapPayload)
  const places: Place[] = []
  const [head, ...rest] = error.stack.split(location)
  const restored = rest.map((text) => {
    const [place = '', line, column = '1'] = /^:(\d+)(?::(\d+))?/.exec(text) ?? []
    const entry = positions.findEntry(Number(line) - 1, Number(column) - 1)
    if (!place || !('originalSource' in entry)) return location + text
    const { originalSource, originalLine, originalColumn } = entry
    places.push({ file: normalizePath(originalSource), line: originalLine + 1, column: originalColumn })
    return `${originalSource}:${originalLine + 1}:${originalColumn + 1}${text.slice(place.length)}`
  })
  Reflect.set(error, 'stack', head + restored.join(''))
  return places
}
