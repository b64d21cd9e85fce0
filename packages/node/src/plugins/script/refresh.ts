import type { FilterPattern } from '../../plugin/filter.ts'
import type { Plugin } from '../../plugin/types.ts'
import { scriptStepPlugin, toRegexes } from './step.ts'

export interface ReactRefreshWrapperOptions {
  /** Where relative globs start. */
  cwd?: string
  include?: FilterPattern
  exclude?: FilterPattern
  jsxImportSource?: string
  /** The origin that serves `/@react-refresh`, if it is not the page's. */
  reactRefreshHost?: string
}

/** Makes each module with React components accept its own updates through the Fast Refresh runtime. */
export function reactRefreshWrapperPlugin(options: ReactRefreshWrapperOptions): Plugin {
  const { cwd, include, exclude, jsxImportSource = 'react', reactRefreshHost: host = '' } = options
  const filter = { include: toRegexes(include, cwd), exclude: toRegexes(exclude, cwd) }
  const [included, excluded] = [filter.include, filter.exclude].map((list) =>
    list.map(({ source, flags }) => new RegExp(source, flags)),
  )
  const hookFilter = { id: { include: included, exclude: excluded }, code: ['$RefreshReg$(', 'Component'] }
  return scriptStepPlugin({ name: 'builtin:vite-react-refresh-wrapper' }, hookFilter, () => ({
    refreshWrapper: { filter, jsxImportSource, host },
  }))
}
