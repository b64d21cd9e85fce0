import { librariesApp } from './libraries.mjs'
import { reactApp } from './react.mjs'
import { chainApp, lazyApp } from './shapes.mjs'
import { vueApp } from './vue.mjs'

const FAMILIES = { react: reactApp, vue: vueApp, chain: chainApp, lazy: lazyApp }

/**
 * The app of a name such as `react-10k`, `vue-50` or `libraries`: its `files`, the one that is `edited`, an expression
 * that tells in the page that it `isRendered`, the `kinds` of run that suit it, and its `entry` if it needs no plugin.
 */
export function describeApp(name) {
  if (name === 'libraries') return { name, ...librariesApp() }
  const [, family, count, thousands] = /^(\w+)-([1-9]\d*)(k?)$/.exec(name) ?? []
  if (!Object.hasOwn(FAMILIES, family)) throw new Error(`No app is called ${name}. \`--help\` lists them.`)
  return { name, ...FAMILIES[family](count * (thousands ? 1000 : 1)) }
}
