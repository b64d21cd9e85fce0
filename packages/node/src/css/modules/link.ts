// Joins a CSS module to the files that it composes from.
//
// Copying a base's rules into each composing sheet lets a later copy beat an earlier override. So a base that is a
// module itself is imported by the script: its rules appear once, ahead of every class that builds on them.
import { exportNames, hoistLeadingRules, moduleScript } from '../../addon/css.ts'
import type { ResolvedConfig } from '../../config/types.ts'
import { isModuleRequest } from '../requests.ts'
import type { BaseSheet, Sheet, SheetModule } from '../sheet.ts'

export interface LinkedModule extends Omit<Sheet, 'module'> {
  exports: Record<string, string>
  script: string
}

/** A sheet that stands alone, as text or a `<link>`, has no script that could import for it. */
export async function linkModule(
  config: ResolvedConfig,
  file: string,
  sheet: Sheet & { module: SheetModule },
  standsAlone: boolean,
): Promise<LinkedModule> {
  const exports = exportsOf(config, file, sheet.module)
  if (config.css.transformer !== 'lightningcss') await (config.css.modules || {}).getJSON?.(file, exports, file)

  const used = new Set(Object.values(exports).flatMap((value) => value.split(' ')))
  const imports: string[] = []
  const copied = new Map<string, string>()
  const borrowed = new Map<string, Borrowed>()
  for (const base of sheet.module.bases) {
    const binding = `__vite__base${imports.length}`
    const classes = standsAlone || !isModuleRequest(base.file) ? [] : borrowedClasses(config, base, binding, used)
    if (classes.length === 0) copyRules(base, copied)
    else imports.push(`import ${binding} from ${JSON.stringify(base.file)};\n`)
    for (const entry of classes) borrowed.set(entry.classes[0], entry)
  }
  const script = moduleScript(Object.entries(exports).map(([key, value]) => [key, expressionOf(value, borrowed)]))
  const linked = { code: sheet.code, map: sheet.map, exports, script: imports.join('') + script }
  if (copied.size === 0) return linked
  const before = [...copied.values()].map((code) => `${code}\n`).join('')
  const map = sheet.map && { ...sheet.map, mappings: before.replace(/[^\n]*\n/g, ';') + sheet.map.mappings }
  return { ...linked, code: hoistLeadingRules(before + sheet.code), map }
}

function exportsOf({ css }: ResolvedConfig, file: string, { names }: SheetModule): Record<string, string> {
  const convention = css.transformer === 'lightningcss' ? undefined : (css.modules || {}).localsConvention
  if (!convention) return { ...names }
  const keysOf = (name: string, value: string) =>
    typeof convention === 'function' ? [convention(name, value, file)].flat() : conventionalKeys(name, convention)
  return Object.fromEntries(
    Object.entries(names).flatMap(([name, value]) => keysOf(name, value).map((key) => [key, value])),
  )
}

/** Letters whose plain form is not found by taking off an accent. */
const PLAIN_LETTERS = new Map(
  'ß:ss æ:ae Æ:Ae œ:oe Œ:Oe ø:o Ø:O ð:d Ð:D đ:d Đ:D þ:th Þ:Th ł:l Ł:L ı:i'
    .split(' ')
    .map((pair) => [pair[0], pair.slice(2)]),
)

function conventionalKeys(name: string, convention: string): string[] {
  const plainLetter = (letter: string) => PLAIN_LETTERS.get(letter) ?? letter.normalize('NFD')[0]
  const plain = name.replace(/[À-ſ]/g, plainLetter)
  if (plain === name || !convention.startsWith('camelCase')) return exportNames(name, convention)
  return [...(convention === 'camelCase' ? [name] : []), ...exportNames(plain, 'camelCaseOnly')]
}

/** An export of a base, and the code that reads it. */
interface Borrowed {
  classes: string[]
  expression: string
}

function borrowedClasses(config: ResolvedConfig, base: BaseSheet, binding: string, used: Set<string>): Borrowed[] {
  return Object.entries(exportsOf(config, base.file, base.module))
    .map(([key, value]) => ({ classes: value.split(' '), expression: `${binding}[${JSON.stringify(key)}]` }))
    .filter(({ classes }) => used.has(classes[0]) && base.code.includes(`.${classes[0]}`))
}

function copyRules(base: BaseSheet, copied: Map<string, string>): void {
  for (const deeper of base.module.bases) copyRules(deeper, copied)
  if (!copied.has(base.file)) copied.set(base.file, base.code)
}

function expressionOf(value: string, borrowed: Map<string, Borrowed>): string {
  const words = value.split(' ')
  if (!words.some((word) => borrowed.has(word))) return JSON.stringify(value)
  const terms: string[] = []
  for (let index = 0; index < words.length; index++) {
    const entry = borrowed.get(words[index])
    const matches = entry?.classes.every((word, offset) => words[index + offset] === word)
    terms.push(entry && matches ? entry.expression : JSON.stringify(words[index]))
    if (entry && matches) index += entry.classes.length - 1
  }
  return terms.join(' + " " + ')
}
