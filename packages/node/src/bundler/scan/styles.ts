import { buildOf } from './contexts.ts'

/** The CSS of each sheet that the engine compiled without the CSS plugins' hooks, by module id. */
export function nativeStyles(context: object): Map<string, string> {
  const items = buildOf(context)?.native.styles() ?? []
  const styles = new Map<string, string>()
  for (let index = 0; index < items.length; index += 2) styles.set(items[index], items[index + 1])
  return styles
}
