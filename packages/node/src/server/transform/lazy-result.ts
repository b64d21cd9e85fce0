// A packed module is never sent by itself, so a result's map and ETag, and even its code, are made when they are read.
import { etagOf } from '../http/send.ts'
import type { TransformResult } from '../types.ts'
import type { Draft } from './draft.ts'

export type MakeMap = () => TransformResult['map']

interface Origin {
  code: string | (() => string)
  makeMap: MakeMap
  draft: Draft | undefined
}

const ORIGIN = Symbol('origin')
type Lazy = TransformResult & { [ORIGIN]: Origin }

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

const CODE: PropertyDescriptor & ThisType<Lazy> = {
  get() {
    const origin = this[ORIGIN]
    return typeof origin.code === 'string' ? origin.code : (origin.code = origin.code())
  },
  // The draft no longer stands for the code.
  set(code: string) {
    Object.assign(this[ORIGIN], { code, draft: undefined })
  },
  enumerable: true,
  configurable: true,
}
const MAP = lazyField('map', (result) => result[ORIGIN].makeMap())
const ETAG = lazyField('etag', (result) => etagOf(result.code))

export function lazyResult(code: Origin['code'], makeMap: MakeMap, draft?: Draft): TransformResult {
  const result = Object.defineProperty({} as TransformResult, ORIGIN, { value: { code, makeMap, draft } })
  Object.defineProperty(result, 'code', CODE)
  Object.defineProperty(result, 'map', MAP)
  return Object.defineProperty(result, 'etag', ETAG)
}

export function draftOf(result: TransformResult): Draft | undefined {
  return (result as Partial<Lazy>)[ORIGIN]?.draft
}

/** Gives the result's map without holding on to the result, so that versions do not pile up. */
export function mapMakerOf(result: TransformResult): MakeMap {
  if (Object.getOwnPropertyDescriptor(result, 'map')?.get) return (result as Lazy)[ORIGIN].makeMap
  const { map } = result
  return () => map
}
