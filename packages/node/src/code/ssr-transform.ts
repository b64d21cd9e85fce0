import path from 'node:path'
import { dataOf, scriptAddon } from '../addon/script.ts'
import type { ExistingRawSourceMap } from '../plugin/types.ts'
import type { TransformResult } from '../server/types.ts'
import { combineSourceMaps, mapInto } from './source-maps.ts'

export interface ModuleRunnerTransformOptions {
  json?: { stringify?: boolean }
}

/** Turns an ES module into the form that a module runner evaluates. */
export async function ssrTransform(
  code: string,
  inMap: TransformResult['map'] | ExistingRawSourceMap,
  url: string,
  originalCode: string = code,
  _options?: ModuleRunnerTransformOptions,
): Promise<TransformResult | null> {
  const isMapped = inMap?.mappings !== ''
  const outcome = await scriptAddon().ssrTransform(url, code, isMapped).run()
  const { deps, dynamicDeps } = dataOf<Pick<TransformResult, 'deps' | 'dynamicDeps'>>(outcome)
  let map: ExistingRawSourceMap = outcome.map
    ? mapInto(outcome.map, path.basename(url), originalCode)
    : { mappings: '' }
  if (isMapped && inMap && 'sources' in inMap && inMap.sources?.length) map = combineSourceMaps(url, [map, inMap])
  return { code: outcome.code!, map: map as TransformResult['map'], ssr: true, deps, dynamicDeps }
}
