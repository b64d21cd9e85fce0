import { legacyAddonPath } from '../../addon/legacy.ts'
import { configuredTsconfig } from '../../code/transform.ts'
import type { ResolvedConfig } from '../../config/types.ts'
import type { FilterExpression, Plugin } from '../../plugin/types.ts'
import type { ViteDevServer } from '../../server/types.ts'
import { type PlainRegex, scriptStepPlugin, toRegexes } from './step.ts'

const VIRTUAL = { source: '\\0', flags: '' }
// A build lowers the decorators of plain JavaScript by itself. In dev, only this plugin would parse it.
const OWN_SCRIPT_RE = /^(?!.*\/node_modules\/).*\.m?js(?:$|\?)/
const DECORATOR_RE = /(?:^|[\n{;=]|export |default )[ \t]*(?:@[A-Za-z_$][\w$.]*(?:\(|\s+[@#\w[*])|accessor [#\w])/
const DECORATED: FilterExpression = {
  kind: 'include',
  expr: {
    kind: 'and',
    args: [
      { kind: 'id', pattern: OWN_SCRIPT_RE },
      { kind: 'code', pattern: DECORATOR_RE },
    ],
  },
}

export function oxcPlugin(config: ResolvedConfig): Plugin | false {
  if (!config.oxc) return false
  // Plugins may still change the options in `configResolved`, so they are read again on first use.
  const read = () => {
    const { include, exclude, jsxRefreshInclude, jsxRefreshExclude, ...settings } = config.oxc || {}
    const filter = {
      include: toRegexes(include || /\.(m?ts|[jt]sx)$/),
      exclude: [...toRegexes(exclude || /\.js$/), VIRTUAL],
    }
    const refreshes = typeof settings.jsx === 'object' && settings.jsx.refresh
    const refreshFilter = {
      include: jsxRefreshInclude || jsxRefreshExclude ? toRegexes(jsxRefreshInclude) : filter.include,
      exclude: [...toRegexes(jsxRefreshExclude), VIRTUAL],
    }
    return { filter, refreshFilter: refreshes ? refreshFilter : undefined, settings }
  }
  const isDev = config.command === 'serve'
  const hookFilter: FilterExpression[] = []
  const updateHookFilter = () => {
    const { filter, refreshFilter } = read()
    const refreshed = refreshFilter && [
      ...byId('exclude', refreshFilter.exclude),
      ...byId('include', refreshFilter.include),
    ]
    hookFilter.splice(
      0,
      Infinity,
      ...byId('include', filter.include),
      ...(isDev ? [DECORATED] : []),
      ...(refreshed ?? []),
    )
  }
  updateHookFilter()

  const plugin = {
    name: 'vite:oxc',
    configResolved: { order: 'post' as const, handler: updateHookFilter },
    configureServer: reloadOnTsconfigChange,
  }
  return scriptStepPlugin(plugin, hookFilter, (environment) => {
    const { filter, refreshFilter, settings } = read()
    return {
      oxc: {
        filter,
        refreshFilter: environment?.config.consumer === 'server' ? undefined : refreshFilter,
        decorated: isDev ? toRegexes([OWN_SCRIPT_RE, DECORATOR_RE]) : undefined,
        settings: { tsconfig: configuredTsconfig(config), ...settings, legacyAddon: legacyAddonPath() },
      },
    }
  })
}

/** A pattern that takes the path alone takes it with any query too. */
function byId(kind: 'include' | 'exclude', regexes: PlainRegex[]): FilterExpression[] {
  return regexes.flatMap(({ source, flags }) =>
    (kind === 'include' ? [false, true] : [false]).map((cleanUrl) => ({
      kind,
      expr: { kind: 'id', pattern: new RegExp(source, flags), params: { cleanUrl } },
    })),
  )
}

function reloadOnTsconfigChange(server: ViteDevServer): void {
  server.watcher.on('all', (_event, file) => {
    if (!/[\\/]tsconfig(\.[^\\/]+)?\.json$/.test(file)) return
    const message = `changed tsconfig file detected: ${file} - compiling everything again`
    server.config.logger.info(message, { timestamp: true })
    for (const environment of Object.values(server.environments)) {
      environment.moduleGraph.invalidateAll()
      environment.hot.send({ type: 'full-reload', path: '*' })
    }
  })
}
