// A packed module is never sent by itself, so a result's map and ETag are worked out only if they are read.
import { etagOf } from '../http/send.ts'
import type { TransformResult } from '../types.ts'

type MakeMap = () => TransformResult['map']
const MAKE_MAP = Symbol('make map')
type Lazy = TransformResult & { [MAKE_MAP]: MakeMap }

function lazyField(name: string, make: (result: Lazy) => unknown): PropertyDescriptor {
  function set(this: Lazy, value: unknown): unknown {
    Object.defineProperty(this, name, { value, writable: true, enumerable: true, configurable: true })
    return value
  }
  function get(this: Lazy): unknown {
    return set.call(this, make(this))
  }
  return { get, set, enumerable: true, configurable: true }
}

const MAP = lazyField('map', (result) => result[MAKE_MAP]())
const ETAG = lazyField('etag', (result) => etagOf(result.code))

export function lazyResult(code: string, makeMap: MakeMap): TransformResult {
  const result = { code } as TransformResult
  Object.defineProperty(result, MAKE_MAP, { value: makeMap })
  Object.defineProperty(result, 'map', MAP)
  return Object.defineProperty(result, 'etag', ETAG)
}

/** Other code with the same map. It does not hold on to the earlier result, so versions do not pile up. */
export function withCode(earlier: TransformResult, code: string): TransformResult {
  if (Object.getOwnPropertyDescriptor(earlier, 'map')?.get) return lazyResult(code, (earlier as Lazy)[MAKE_MAP])
  const { map } = earlier
  return lazyResult(code, () => map)
}
