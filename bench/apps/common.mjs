export const range = (length) => Array.from({ length }, (_, index) => index)

export const page = (entry) =>
  `<!doctype html>\n<html><head><meta charset="utf-8"><link rel="icon" href="data:,"></head>
<body><div id="app"></div><script type="module" src="./${entry}"></script></body></html>\n`

export const tsconfig = JSON.stringify({
  compilerOptions: { target: 'es2022', module: 'esnext', jsx: 'react-jsx', strict: true },
})

/** A config with the framework's official plugin, if there is a framework. */
export const viteConfig = (framework, build) =>
  `import { defineConfig } from 'vite'
${framework ? `import ${framework} from '@vitejs/plugin-${framework}'` : ''}
export default defineConfig({ plugins: [${framework ? `${framework}()` : ''}], build: ${JSON.stringify(build)} })\n`

const BRANCHES = 6
const PER_FOLDER = 100

/** Numbers `size` components as a tree, in folders of a hundred. */
export function tree(size) {
  const folder = (index) => `group${Math.floor(index / PER_FOLDER)}`
  return range(size).map((index) => ({
    index,
    isProbe: index === size - 1,
    stem: `src/${folder(index)}/Part${index}`,
    children: range(BRANCHES)
      .map((offset) => index * BRANCHES + offset + 1)
      .filter((child) => child < size)
      .map((child) => ({ name: `Part${child}`, stem: `../${folder(child)}/Part${child}` })),
  }))
}

/** True in the page once all `size` components are there, and the first has its style. */
export const treeIsRendered = (size) =>
  `document.getElementsByTagName('section').length === ${size} && getComputedStyle(document.querySelector('section')).paddingLeft === '1px'`

/** The text of the element `#probe`, which an edit changes. */
export const PROBE = 'edition-0'
