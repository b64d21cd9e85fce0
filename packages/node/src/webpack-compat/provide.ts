import { succeeded } from '../addon/script.ts'
import { escapeRegExp } from '../code/spelling.ts'
import { settingsFor } from '../code/transform.ts'
import { CLIENT_DIR, CSS_LANGS_RE, isInside } from '../paths/index.ts'
import type { Plugin } from '../plugin/types.ts'
import { toHookResult } from '../plugins/script/step.ts'

/** Imports each global of `inject` wherever it is used but not declared, in dependencies too. */
export function providePlugin(inject: Record<string, string | [string, string]>): Plugin {
  const rolldownOptions = () => ({ transform: { inject } })
  const names = Object.keys(inject).map(escapeRegExp)
  const packages = Object.values(inject)
    .map((from) => [from].flat()[0])
    .filter((from) => /^(?:@[\w-]|\w(?!:))/.test(from))
  const transform: Plugin['transform'] = {
    filter: {
      id: { exclude: [CSS_LANGS_RE, /\.html$/] },
      code: new RegExp(`(?<![\\w$.])(?:${names.join('|')})(?![\\w$])`),
    },
    async handler(code, id) {
      if (isInside(CLIENT_DIR, id) || isInside(this.environment.config.cacheDir, id)) return undefined
      const outcome = await settingsFor({ inject, lang: 'js', tsconfig: false }).transform(id, code, true).run()
      return toHookResult(this, succeeded(outcome), id, code)
    },
  }
  return {
    name: 'vite:webpack-provide',
    enforce: 'post',
    config: () => ({
      build: { rolldownOptions: rolldownOptions() },
      optimizeDeps: { include: packages, rolldownOptions: rolldownOptions() },
    }),
    // A build injects by itself, in the parse that it needs anyway.
    applyToEnvironment: ({ config }) => config.command === 'serve' && { name: 'vite:webpack-provide', transform },
  }
}
