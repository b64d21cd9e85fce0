// Many browsers ignore an import map that comes after the first module.
import { type PageElement, scanPage } from '../addon/html.ts'
import { PageEdits, endOf, indentBefore, relationsOf, typeOf } from './edits.ts'

function findLateMaps(html: string): { firstModule: PageElement; maps: PageElement[] } | undefined {
  if (!/importmap/i.test(html)) return
  const { elements } = scanPage(html)
  const isScript = (element: PageElement, type: string) => element.name === 'script' && typeOf(element) === type
  const firstModule = elements.find(
    (element) =>
      isScript(element, 'module') || (element.name === 'link' && relationsOf(element).includes('modulepreload')),
  )
  if (!firstModule) return
  const maps = elements.filter((element) => element.start > firstModule.start && isScript(element, 'importmap'))
  return maps.length > 0 ? { firstModule, maps } : undefined
}

export function hasLateImportMap(html: string): boolean {
  return findLateMaps(html) !== undefined
}

/** Moves import maps in front of the first module, which may be one that a plugin added. */
export function hoistImportMaps(html: string): string {
  const late = findLateMaps(html)
  if (!late) return html
  const edits = new PageEdits(html)
  const indent = indentBefore(html, late.firstModule.start) ?? ''
  for (const map of late.maps) {
    edits.insert(late.firstModule.start, `${html.slice(map.start, endOf(map))}\n${indent}`)
    edits.remove(map)
  }
  return edits.toString()
}
