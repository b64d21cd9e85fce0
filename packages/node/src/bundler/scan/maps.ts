import type * as TraceMapping from '@jridgewell/trace-mapping'
import type { Scanner } from '../../addon/scan.ts'
import { codeFrame } from '../../log/errors.ts'
import { requireDependency } from '../../paths/index.ts'
import { locateLog } from '../../plugin/context.ts'
import type { ExistingRawSourceMap, LogPosition, Plugin, RollupLog, SourceMapInput } from '../../plugin/types.ts'
import type { SourceMap } from '../output/types.ts'
import type { Change } from './protocol.ts'

/** A module in the middle of one crossing. */
export interface Transforming {
  id: string
  /** What the current hook was given. */
  code: string
  /** What the first hook of the crossing was given, and what each did since. */
  given: string
  changes: Change[]
}

const tracing = () => requireDependency<typeof TraceMapping>('@jridgewell/trace-mapping')

/** What the engine needs of the map that a hook returned. It has the text behind a `transform` map already. */
export function toChange({ name: plugin }: Plugin, input: SourceMapInput | undefined, isLoad: boolean): Change {
  if (!input) return { plugin, kept: input === null }
  const map = typeof input === 'string' ? (JSON.parse(input) as ExistingRawSourceMap) : input
  const { sources, sourceRoot, names } = map
  const mappings = Array.isArray(map.mappings)
    ? tracing().encodedMappings(new (tracing().TraceMap)({ ...map, sources: sources ?? [] } as never))
    : (map.mappings ?? '')
  const sourcesContent = isLoad || (sources && sources.length > 1) ? map.sourcesContent : undefined
  return { plugin, map: { mappings, sources, sourceRoot, names, sourcesContent } }
}

export function combinedMap(scanner: Scanner, { id, given, changes }: Transforming): SourceMap {
  const json =
    scanner.combinedMap(id, given, JSON.stringify(changes)) ?? '{"version":3,"sources":[],"names":[],"mappings":""}'
  const method = (value: (this: object) => string) => ({ value, writable: true, configurable: true })
  return Object.defineProperties(JSON.parse(json) as SourceMap, {
    toString: method(function () {
      return JSON.stringify(this)
    }),
    toUrl: method(function () {
      return `data:application/json;charset=utf-8;base64,${Buffer.from(JSON.stringify(this)).toString('base64')}`
    }),
  })
}

/** Places a log in the user's own file, where earlier hooks left a way back to it. */
export function locateInOriginal(scanner: Scanner, module: Transforming, log: RollupLog, position: LogPosition): void {
  const ownFrame = log.frame
  locateLog(log, position, module.id, module.code)
  const map = combinedMap(scanner, module)
  if (!map.mappings || map.sourcesContent?.[0] === module.code || log.loc!.line < 1 || log.loc!.column < 0) return
  const { TraceMap, originalPositionFor, sourceContentFor } = tracing()
  const trace = new TraceMap(map as never)
  const { source, line, column } = originalPositionFor(trace, log.loc!)
  if (source === null) return
  const content = sourceContentFor(trace, source)
  log.loc = { file: source, line, column }
  log.frame = ownFrame ?? (content === null ? undefined : codeFrame(content, log.loc))
}
