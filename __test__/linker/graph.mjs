// Generates a module graph from a seed. Its code calls three globals, which `observe` provides.
import { seededRandom } from '../support/random.mjs'

// Few enough to collide between modules and scopes, and like those that the minifier and the helpers use.
const NAMES = ['e', 't', 'n', 'value', 'value$1', 'state', '__esm', 'exports_', 'Promise_', '$']

/** Returns `{ files, entries, awaits }`. With `commonjs: false`, a browser can run the files as they are. */
export function generateGraph(seed, { commonjs = true } = {}) {
  const random = seededRandom(seed)
  const traits = {
    awaits: random.chance(0.3) ? 0.25 : 0,
    commonjs: commonjs && random.chance(0.4) ? 0.25 : 0,
    cycles: random.chance(0.5) ? 0.15 : 0,
    lazy: random.chance(0.7) ? 0.3 : 0,
    quiet: random.pick([0, 0.3, 0.6]),
  }
  const entryCount = 1 + random.int(3)
  const modules = Array.from({ length: entryCount + 2 + random.int(9) }, (_, index) => {
    const isCommonJs = index >= entryCount && random.chance(traits.commonjs)
    const awaits = !isCommonJs && random.chance(traits.awaits)
    return { index, isCommonJs, awaits, file: `m${index}.${isCommonJs ? 'cjs' : 'js'}`, edges: [], names: new Map() }
  })
  const inner = modules.slice(entryCount)
  for (const module of modules) {
    for (let count = random.int(4) + (module.index < entryCount ? 1 : 0); count > 0; count--) {
      const choices = inner.filter((other) => other.index > module.index || random.chance(traits.cycles))
      const target = random.pick(choices.filter((other) => other.isCommonJs || !module.isCommonJs))
      if (target) module.edges.push(target)
    }
  }
  const barrels = random.chance(0.4) ? addBarrels(random, modules, inner) : []
  // Node can require an ES module only if that awaits nothing and leads back to nothing.
  for (const module of inner.filter(({ isCommonJs }) => isCommonJs)) {
    const isBlocked = (target) => modules.some((other) => (other.awaits || other.isCommonJs) && reaches(target, other))
    const target = random.pick(inner.filter((other) => !isBlocked(other)))
    if (target && random.chance(0.5)) module.edges.push(target)
  }
  const files = { 'package.json': '{"type":"module"}' }
  for (const barrel of barrels) files[barrel.file] = barrelModule(random, barrel).join('\n') + '\n'
  // Later modules first, so that a module knows what it can re-export.
  for (const module of modules.toReversed()) {
    const context = { module, random, traits, inner, isEntry: module.index < entryCount }
    files[module.file] = (module.isCommonJs ? commonJsModule(context) : esModule(context)).join('\n') + '\n'
  }
  const entries = modules.slice(0, entryCount).map((module) => module.file)
  if (random.chance(0.5)) entries.reverse()
  const hasCyclicBarrel = barrels.some((barrel) => barrel.edges.some((edge) => reaches(edge, barrel)))
  return { files, entries, awaits: traits.awaits > 0, hasCyclicBarrel }
}

/** Barrels pass on the names of some modules, and any module may import through one, its own members too. */
function addBarrels(random, modules, inner) {
  const barrels = []
  for (let count = 1 + random.int(2); count > 0; count--) {
    const edges = [...barrels, ...inner].filter((other) => !other.isCommonJs && random.chance(0.5))
    const members = [...new Set(edges.flatMap((edge) => edge.members ?? edge))]
    if (random.chance(0.5)) edges.reverse()
    if (edges.length > 0) barrels.push({ file: `m${modules.length + barrels.length}.js`, edges, members })
  }
  for (const module of modules.filter(({ isCommonJs }) => !isCommonJs)) {
    for (const barrel of barrels.filter(() => random.chance(0.35))) {
      module.edges.splice(random.int(module.edges.length + 1), 0, barrel)
    }
  }
  return barrels
}

function barrelModule(random, { edges }) {
  return edges.map(({ file, index, members }) =>
    members || random.chance(0.5)
      ? `export * from './${file}'`
      : `export { get${index}, count${index} } from './${file}'`,
  )
}

function reaches(from, to, seen = new Set()) {
  return from === to || (!seen.has(from) && seen.add(from) && from.edges.some((edge) => reaches(edge, to, seen)))
}

function commonJsModule({ module, random }) {
  const { index } = module
  module.names.set(`get${index}`, 'function').set(`fixed${index}`, 'value')
  const lines = [`exports.get${index} = () => 'cjs${index}'`, `log('start ${index}', typeof module, this === exports)`]
  for (const target of module.edges) {
    // A copy, since Node warns of reading a missing export in a cycle.
    const read = `({ ...require('./${target.file}') }).fixed${target.index}`
    lines.push(random.chance(0.3) ? `later(() => ${read})` : `log(${index}, ${read})`)
  }
  const name = random.pick(NAMES)
  return [...lines, `var ${name} = ${index}`, `exports.fixed${index} = ${name}`]
}

function esModule(context) {
  const { module, random, traits, inner, isEntry } = context
  const { index } = module
  const pool = [...NAMES]
  let spares = 0
  const fresh = () => pool.splice(random.int(pool.length), 1)[0] ?? `spare${spares++}`
  const lines = []
  const reads = []
  for (const target of module.edges) link(context, target, fresh, lines, reads)

  const [count, fixed, shadow] = [fresh(), fresh(), random.pick(NAMES)]
  const isQuiet = !isEntry && random.chance(traits.quiet)
  const steady = reads.filter((read) => !read.isCall).map((read) => read.code)
  lines.push(
    random.pick(
      [`var ${count} = 0`, `var { ${count} = 0 } = {}`, `for (var ${count} = -1; ${count} < 0; ) ${count}++`].slice(
        0,
        isQuiet ? 1 : 3,
      ),
    ),
    `export function get${index}() { return ${count}++ }`,
    random.pick([
      `const ${fixed} = ${random.pick([index, `'s${index}'`, 'true', 'false', ...steady])}`,
      `const ${fixed} = [${steady.slice(0, 2)}]`,
      `function peek() { return [${steady.slice(0, 2)}] }\nconst ${fixed} = peek()`,
      `const ${fixed} = /*#__PURE__*/ (() => [${index}])()`,
      `class ${fixed} { static own = ${random.pick([index, ...steady])} }`,
      `function ${fixed}() {}\n${fixed}.own = ${index}`,
    ]),
    `export { ${count} as count${index}, ${fixed} as fixed${index} }`,
    `export default ${random.pick([fixed, `'d${index}'`, `class { static own = ${index} }`])}`,
  )
  module.names.set(`get${index}`, 'function').set(`count${index}`, 'value').set(`fixed${index}`, 'value')

  for (const { code } of isQuiet ? [] : [{ code: 'typeof this' }, ...reads]) {
    if (module.awaits && random.chance(0.4)) lines.push('await pause()')
    const hides = code.split(/[^\w$]/).includes(shadow)
    lines.push(
      random.pick([
        `log(${index}, ${code})`,
        `later(() => ${code})`,
        `if (${code}) log(${index}, 'yes'); else log(${index}, 'no')`,
        hides
          ? `log({ own: ${code} })`
          : `;((${shadow}) => log(${shadow}, ${code}, ${shadow}))(log('arg') ?? ${index})`,
      ]),
    )
  }
  if (module.awaits) lines.push('await pause()', `log('resumed ${index}')`)
  while (!isQuiet && random.chance(traits.lazy)) {
    const target = random.pick(inner)
    const load = `import('./${target.file}')`
    // Only entries wait for an import: elsewhere the order would depend on how long loading takes.
    if (isEntry && module.awaits) lines.push(`log(${index}, (await ${load}).fixed${target.index})`)
    else if (target.isCommonJs) lines.push(`later(() => ${load}.then((all) => all.default.fixed${target.index}))`)
    else
      lines.push(
        `later(${random.pick([`() => ${load}`, `async () => (await ${load}).get${target.index}()`, `() => ${load}.then(({ default: own }) => own)`])})`,
      )
  }
  // Last in one module and first in the next, a value and a call of it can become one statement.
  lines.push(
    `export function box${index}(value) { log('box ${index}'); return [value] }`,
    `export const made${index} = [${isQuiet ? index : `get${index}()`}]`,
  )
  return lines.map((line) => `${line};`)
}

/** Imports or re-exports from `target`, and adds expressions that read what was imported. */
function link({ module, random }, imported, fresh, lines, reads) {
  const target = imported.members ? random.pick(imported.members) : imported
  const from = `from './${imported.file}'`
  // Inside a cycle, only functions and `var` can be touched before their module has run.
  const isCyclic = target !== imported || reaches(target, module) || !target.names.size
  const hoisted = [
    [`get${target.index}`, 'function'],
    [`count${target.index}`, 'value'],
  ]
  if (isCyclic && target.isCommonJs) return void lines.push(`import './${target.file}'`)
  const [name, kind] = random.pick(isCyclic ? hoisted : [...target.names])
  const read = (code) => reads.push({ code: kind === 'function' ? `${code}()` : code, isCall: kind === 'function' })
  const local = fresh()
  if (!isCyclic && !target.isCommonJs && random.chance(0.2)) {
    const [box, made, boxed] = [fresh(), fresh(), fresh()]
    lines.push(`import { box${target.index} as ${box}, made${target.index} as ${made} } ${from}`)
    lines.push(`const ${boxed} = ${box}(${made})`)
    reads.push({ code: boxed })
  }
  switch (random.int(isCyclic ? 4 : 8)) {
    case 0:
      return void lines.push(`import './${target.file}'`)
    case 1:
      lines.push(`import * as ${local} ${from}`)
      return void read(`${local}.${name}`)
    case 4:
      lines.push(`import ${local} ${from}`)
      return void reads.push({ code: target.isCommonJs ? `${local}.fixed${target.index}` : local })
    case 5:
      module.names.set(`again${module.index}_${lines.length}`, kind)
      return void lines.push(`export { ${name} as again${module.index}_${lines.length} } ${from}`)
    case 6:
      // Names that CommonJS adds at run time cannot be listed in a namespace that is compared whole.
      if (target.isCommonJs) break
      for (const entry of target.names) module.names.set(...entry)
      return void lines.push(`export * ${from}`)
    case 7:
      if (target.isCommonJs) break
      module.names.set(`all${module.index}_${lines.length}`, 'value')
      return void lines.push(`export * as all${module.index}_${lines.length} ${from}`)
  }
  lines.push(`import { ${name} as ${local} } ${from}`)
  read(local)
}
