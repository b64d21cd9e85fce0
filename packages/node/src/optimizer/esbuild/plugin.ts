// Runs a plugin written for esbuild in our bundler.
import path from 'node:path'
import type { OpenRecord } from '../../config/types.ts'
import { codedError } from '../../log/errors.ts'
import { normalizePath } from '../../paths/index.ts'
import type { Plugin, PluginContext } from '../../plugin/types.ts'

type Awaitable<Value> = Value | Promise<Value>

interface Outcome {
  errors?: { text?: string }[]
  warnings?: { text?: string }[]
  pluginData?: unknown
}

interface Resolved extends Outcome {
  path?: string
  namespace?: string
  external?: boolean
  sideEffects?: boolean
}

interface Loaded extends Outcome {
  contents?: string | Uint8Array
  loader?: string
  resolveDir?: string
}

interface Callback<Result> {
  filter: RegExp
  namespace?: string
  run(input: object): Awaitable<Result | null | undefined>
}

export interface EsbuildPlugin {
  name: string
  setup(build: object): Awaitable<void>
}

const PREFIX = '\0esbuild:'

/** Options that plugins change in `setup`, by which time the bundler has read its own. */
const READ_TOO_EARLY = ['alias', 'banner', 'define', 'external', 'inject', 'loader']

const toId = (file: string, namespace = 'file') =>
  namespace === 'file' ? normalizePath(file) : `${PREFIX}${namespace}:${file}`

function fromId(id: string): { path: string; namespace: string } {
  if (!id.startsWith(PREFIX)) return { path: id, namespace: 'file' }
  const colon = id.indexOf(':', PREFIX.length)
  return { path: id.slice(colon + 1), namespace: id.slice(PREFIX.length, colon) }
}

export function fromEsbuildPlugin(plugin: EsbuildPlugin, initialOptions: OpenRecord): Plugin {
  const resolvers: Callback<Resolved>[] = []
  const loaders: Callback<Loaded>[] = []
  const events = { start: [], end: [], dispose: [] } as Record<string, ((result?: object) => unknown)[]>
  const folders = new Map<string, string>()
  const pluginData = new Map<string, unknown>()
  let context: PluginContext

  async function first<Result extends Outcome>(
    callbacks: Callback<Result>[],
    input: { path: string; namespace: string } & OpenRecord,
    isAnswer: (result: Result) => unknown,
  ): Promise<Result | undefined> {
    for (const { filter, namespace, run } of callbacks) {
      if (input.path.search(filter) < 0 || (namespace && namespace !== input.namespace)) continue
      const result = await run(input)
      for (const { text = '' } of result?.warnings ?? []) context.warn(text)
      if (result?.errors?.length) context.error(result.errors.map(({ text }) => text).join('\n'))
      if (result && isAnswer(result)) return result
    }
    return undefined
  }

  const build = {
    initialOptions,
    onResolve: (where: Callback<Resolved>, run: Callback<Resolved>['run']) => resolvers.push({ ...where, run }),
    onLoad: (where: Callback<Loaded>, run: Callback<Loaded>['run']) => loaders.push({ ...where, run }),
    onStart: (listener: () => unknown) => events.start.push(listener),
    onEnd: (listener: () => unknown) => events.end.push(listener),
    onDispose: (listener: () => unknown) => events.dispose.push(listener),
    async resolve(source: string, { importer, resolveDir }: { importer?: string; resolveDir?: string } = {}) {
      const found = await context.resolve(source, resolveDir ? path.join(resolveDir, '_') : importer)
      const errors = found ? [] : [{ text: `Could not resolve "${source}"` }]
      return { ...fromId(found?.id ?? ''), external: Boolean(found?.external), errors, warnings: [] }
    },
    get esbuild(): never {
      const message = `The plugin "${plugin.name}" needs esbuild itself. Move it to \`optimizeDeps.rolldownOptions\`.`
      throw codedError('UNSUPPORTED_OPTION', message)
    },
  }

  return {
    name: plugin.name,
    async buildStart({ plugins }) {
      // oxlint-disable-next-line typescript/no-this-alias -- esbuild's callbacks have no context of their own
      context = this
      // Such plugins tell the scan from the bundle by this name.
      const isScan = plugins.some(({ name }) => name === 'vite:dep-scan:resolve')
      initialOptions.plugins = [plugin, { name: isScan ? 'vite:dep-scan' : 'vite:dep-pre-bundle' }]
      const before = READ_TOO_EARLY.map((name) => JSON.stringify(initialOptions[name]))
      await plugin.setup(build)
      for (const name of READ_TOO_EARLY.filter((key, index) => JSON.stringify(initialOptions[key]) !== before[index])) {
        this.warn(`Setting \`initialOptions.${name}\` has no effect. Use \`optimizeDeps.rolldownOptions\`.`)
      }
      for (const listener of events.start) await listener()
    },
    async resolveId(source, importer = '', { kind, isEntry }) {
      const from = fromId(importer)
      const resolveDir = folders.get(importer) ?? (importer ? path.dirname(from.path) : initialOptions.absWorkingDir)
      const input = { path: source, namespace: from.namespace, importer: from.path, resolveDir, with: {} }
      const more = { kind: isEntry ? 'entry-point' : kind, pluginData: pluginData.get(importer) }
      const result = await first(resolvers, { ...input, ...more }, (found) => found.path || found.external)
      if (!result) return folders.has(importer) ? this.resolve(source, path.join(resolveDir, '_'), { kind }) : null
      if (result.external) return { id: result.path ?? source, external: true }
      const id = toId(result.path!, result.namespace)
      pluginData.set(id, result.pluginData)
      return { id, moduleSideEffects: result.sideEffects }
    },
    async load(id) {
      const input = { ...fromId(id), suffix: '', with: {}, pluginData: pluginData.get(id) }
      const result = await first(loaders, input, (loaded) => loaded.contents !== undefined)
      if (!result) return null
      if (result.resolveDir) folders.set(id, result.resolveDir)
      pluginData.set(id, result.pluginData)
      const moduleType = result.loader === 'default' ? undefined : (result.loader ?? 'js')
      return { code: Buffer.from(result.contents!).toString(), moduleType }
    },
    async closeBundle() {
      for (const listener of events.end) await listener({ errors: [], warnings: [], outputFiles: [] })
      for (const listener of events.dispose) listener()
    },
  }
}
