import fs from 'node:fs'

/** The names that `file` imports from `specifier`, or nothing if it takes the module whole. */
function importedNames(file, specifier) {
  const statements = fs.readFileSync(file, 'utf8').matchAll(/^(?:import|export) (?!type )([\w\s,{}*$]+) from '(.+)'$/gm)
  const clauses = [...statements].filter((match) => match[2] === specifier).map((match) => match[1])
  const names = clauses.flatMap((clause) => {
    const [, whole, list = ''] = /^([^{]*)(?:\{([^}]*)\})?/.exec(clause)
    return [whole.includes('*') ? '*' : whole && 'default', ...list.split(',').map((item) => item.trim())]
  })
  return [...new Set(names.filter((name) => name && !name.startsWith('type ')).map((name) => name.split(' ')[0]))]
}

function facade(target, names) {
  const load = `require(${JSON.stringify(target)})`
  if (names.join() === 'default') return `export default ${load}`
  if (names.length === 0 || names.includes('default') || names.includes('*')) return `module.exports = ${load}`
  const getters = names.map((name) => `get ${name}() { return (loaded ??= ${load}).${name} }`)
  return `let loaded\nmodule.exports = { ${getters.join(', ')} }`
}

/**
 * Puts off what the shim imports from outside itself. A module that is imported whole loads with its importer, and
 * one whose members are imported by name loads when the first is used. `targetOf` gives nothing for what is bundled.
 */
export function lazyImports(targetOf) {
  return {
    name: 'lazy-imports',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^[@a-z]|\/index\.ts$/ }, ({ path: specifier, importer, kind, namespace }) => {
        if (namespace === 'lazy') return undefined
        const target = targetOf(specifier)
        if (!target) return undefined
        if (kind !== 'import-statement') return { path: target, external: true }
        const names = importedNames(importer, specifier)
        return { path: `${target} ${names}`, namespace: 'lazy', pluginData: facade(target, names) }
      })
      onResolve({ filter: /./, namespace: 'lazy' }, ({ path }) => ({ path, external: true }))
      onLoad({ filter: /./, namespace: 'lazy' }, ({ pluginData }) => ({ contents: pluginData }))
    },
  }
}
