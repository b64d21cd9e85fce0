import { devAddon } from '../../addon/dev.ts'
import { readText } from '../../code/read.ts'
import { inlineMapComment } from '../../code/spelling.ts'
import { wantsSourcemap } from '../../css/preprocess-css.ts'
import { CLIENT_PUBLIC_PATH, hasQuery, isFile, joinUrlSegments } from '../../paths/index.ts'
import type { SourceDescription, TransformPluginContext } from '../../plugin/types.ts'
import { styleState } from './state.ts'

/** The module that the dev server answers an import of a sheet with. Nothing when the CSS itself was asked for. */
export function devScript(context: TransformPluginContext, id: string, css: string): SourceDescription | undefined {
  const { environment } = context
  if (hasQuery(id, 'direct') || hasQuery(id, 'inline-css')) return undefined
  if (hasQuery(id, 'inline')) return { code: `export default ${JSON.stringify(css)}` }
  const script = styleState(context).scripts.get(id)
  if (environment.config.consumer === 'server') return { code: script ?? 'export {}' }

  const client = joinUrlSegments(environment.config.base, CLIENT_PUBLIC_PATH)
  const text = wantsSourcemap(environment) ? css + mapComment(context) : css
  return { code: devAddon().sheetModule(client, id, text, script ?? null) }
}

function mapComment(context: TransformPluginContext): string {
  const map = context.getCombinedSourcemap()
  if (!map.mappings) return ''
  const sourcesContent = map.sources.map(
    (source, index) => map.sourcesContent?.[index] ?? (isFile(source) ? readText(source) : null),
  )
  return `\n${inlineMapComment('css', JSON.stringify({ ...map, sourcesContent }))}`
}
