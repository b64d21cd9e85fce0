// Graphs of extreme shapes, on which work that grows faster than the input shows.
import { PROBE, page, range, viteConfig } from './common.mjs'

function plainApp(modules, imports, total, expected) {
  const files = {
    ...Object.fromEntries(modules),
    'index.html': page('src/main.js'),
    'vite.config.js': viteConfig(undefined, { sourcemap: true }),
    'src/main.js': `${imports}
document.body.innerHTML = '<p id="probe">${PROBE}</p>'
Promise.resolve(${total}).then((total) => (document.title = total))\n`,
  }
  return {
    files,
    entry: 'src/main.js',
    edited: 'src/main.js',
    isRendered: `document.title === '${expected}'`,
    kinds: ['build'],
  }
}

/** Each module imports the next. */
export function chainApp(size) {
  const link = (index) =>
    index === size - 1
      ? 'export const length = Number(Boolean(globalThis.document))\n'
      : `import { length as rest } from './link${index + 1}.js'\nexport const length = rest + 1\n`
  const modules = range(size).map((index) => [`src/link${index}.js`, link(index)])
  return plainApp(modules, `import { length } from './link0.js'`, 'length', size)
}

/** Each route is a chunk, and ten routes share a module. */
export function lazyApp(size) {
  const route = (index) =>
    `import { add } from './shared${Math.floor(index / 10)}.js'\nexport default () => add(${index})\n`
  const shared = (index) => `export const add = (value) => value + ${index}\n`
  const modules = [
    ...range(size).map((index) => [`src/route${index}.js`, route(index)]),
    ...range(Math.ceil(size / 10)).map((index) => [`src/shared${index}.js`, shared(index)]),
  ]
  const routes = `const routes = (window.routes = [\n${range(size)
    .map((index) => `  () => import('./route${index}.js'),\n`)
    .join('')}])`
  return plainApp(
    modules,
    routes,
    'routes.at(-1)().then((route) => route.default())',
    size - 1 + Math.floor((size - 1) / 10),
  )
}
