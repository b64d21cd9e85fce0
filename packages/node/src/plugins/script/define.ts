import { succeeded } from '../../addon/script.ts'
import { settingsFor } from '../../code/transform.ts'
import type { EnvironmentConfig } from '../../config/environment.ts'
import type { ResolvedConfig } from '../../config/types.ts'
import { CSS_LANGS_RE, cleanUrl } from '../../paths/index.ts'
import type { Plugin } from '../../plugin/types.ts'
import { toHookResult } from './step.ts'

type Table = Record<string, string>

const PROCESS_ENVS = ['process.env', 'global.process.env', 'globalThis.process.env']
const ENV_PREFIX = 'import.meta.env.'

export function definePlugin(config: ResolvedConfig): Plugin {
  if (config.command === 'build' || config.isWorker) {
    return {
      name: 'vite:define',
      // The bundler replaces them after every plugin, in the parse that it needs anyway.
      options(options) {
        options.transform = {
          ...options.transform,
          define: { ...options.transform?.define, ...bundleTable(this.environment.config) },
        }
      },
    }
  }
  const filter = devFilter(config)
  return {
    name: 'vite:define',
    configResolved: { order: 'post', handler: () => void Object.assign(filter, devFilter(config)) },
    transform: {
      filter,
      async handler(code, id) {
        const define = devTable(this.environment.config)
        if (config.assetsInclude(cleanUrl(id)) || !Object.keys(define).some((key) => code.includes(key)))
          return undefined
        const outcome = await settingsFor({ define, lang: 'js', tsconfig: false }).transform(id, code, true).run()
        return toHookResult(this, succeeded(outcome), id, code)
      },
    },
  }
}

function devFilter(config: ResolvedConfig) {
  const keys = Object.values(config.environments).flatMap((options) => Object.keys(devTable({ ...config, ...options })))
  return {
    id: { exclude: [CSS_LANGS_RE, /\.(?:html?|json|map)(?:$|\?(?!.*\.[jt]sx?$))/] },
    code: [...new Set(['process.env.NODE_ENV', ...keys])],
  }
}

/** A string is code; anything else is data. */
export function defineValueToCode(value: unknown): string {
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? 'undefined')
}

function userTable(config: EnvironmentConfig): Table {
  return Object.fromEntries(Object.entries(config.define ?? {}).map(([key, value]) => [key, defineValueToCode(value)]))
}

function nodeEnvTable(config: EnvironmentConfig): Table {
  const code = JSON.stringify(process.env.NODE_ENV || config.mode)
  return Object.fromEntries(PROCESS_ENVS.map((name) => [`${name}.NODE_ENV`, code]))
}

function processTable(config: EnvironmentConfig): Table {
  if (config.keepProcessEnv || (config.command === 'build' && config.build.lib)) return {}
  return { ...Object.fromEntries(PROCESS_ENVS.map((name) => [name, '{}'])), ...nodeEnvTable(config) }
}

/** A browser gets the user's values as globals instead, from the client's `env` module. */
function devTable(config: EnvironmentConfig): Table {
  const user = userTable(config)
  if (config.consumer !== 'client') return { ...processTable(config), ...user }
  const nodeEnv = user['process.env.NODE_ENV']
  const table = nodeEnvTable(config)
  return nodeEnv ? Object.fromEntries(Object.keys(table).map((key) => [key, nodeEnv])) : table
}

function bundleTable(config: EnvironmentConfig): Table {
  const user = userTable(config)
  const env = new Map(Object.entries(config.env).map(([name, value]) => [name, JSON.stringify(value) ?? 'undefined']))
  env.set('SSR', String(config.consumer === 'server'))
  for (const [key, code] of Object.entries(user))
    if (key.startsWith(ENV_PREFIX)) env.set(key.slice(ENV_PREFIX.length), code)
  const names = [...env.keys()].sort()
  const members = names.filter((name) => /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name))
  return {
    ...processTable(config),
    'import.meta.hot': 'undefined',
    ...Object.fromEntries(members.map((name) => [ENV_PREFIX + name, env.get(name)!])),
    ...Object.fromEntries(Object.entries(user).filter(([key]) => !key.startsWith(ENV_PREFIX))),
    'import.meta.env': `{${names.map((name) => `${JSON.stringify(name)}: ${env.get(name)}`).join(', ')}}`,
    // A name that is no identifier can only be read from the whole object.
    ...(members.length === names.length && { 'import.meta.env.*': 'undefined' }),
  }
}
