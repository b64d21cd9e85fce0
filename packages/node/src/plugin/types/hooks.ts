import type { Program } from '@oxc-project/types'
import type { NormalizedOutputOptions, OutputBundle, OutputOptions, RenderedChunk } from '../../bundler/output/types.ts'
import type { MinimalPluginContext, PluginContext, TransformPluginContext } from './context.ts'
import type { InputOptions, NormalizedInputOptions } from './input.ts'
import type { BundlerLogLevel, RollupLog } from './logs.ts'
import type {
  CustomPluginOptions,
  ImportKind,
  LoadResult,
  MagicString,
  ModuleInfo,
  ModuleType,
  ResolveIdResult,
  SourceMapInput,
  TransformResult,
} from './modules.ts'

type Awaitable<T> = T | Promise<T>
type Nothing = null | undefined | void
type Patterns = string | RegExp | (string | RegExp)[]

export type StringFilter = Patterns | { include?: Patterns; exclude?: Patterns }

export type ModuleTypeFilter = ModuleType[] | { include?: ModuleType[] }

/** Strings are globs for `id` and substrings for `code`. Every field that is given has to match. */
export interface HookFilter {
  id?: StringFilter
  code?: StringFilter
  moduleType?: ModuleTypeFilter
}

/** The composable filters of `@rolldown/pluginutils`. */
export type FilterExpression =
  | { kind: 'and' | 'or'; args: FilterExpression[] }
  | { kind: 'not' | 'include' | 'exclude'; expr: FilterExpression }
  | { kind: 'id' | 'importerId' | 'code' | 'moduleType'; pattern: string | RegExp; params?: { cleanUrl?: boolean } }
  | { kind: 'query'; key: string; pattern: string | RegExp | boolean }

export type ObjectHook<Handler, Extra = unknown> =
  | Handler
  | ({ handler: Handler; order?: 'pre' | 'post' | null } & Extra)
export type HookHandler<Hook> = Hook extends { handler: infer Handler } ? Handler : Hook

type Filtered<Handler, Fields extends keyof HookFilter> = ObjectHook<
  Handler,
  { filter?: Pick<HookFilter, Fields> | FilterExpression[] }
>
type Parallel<Arguments extends unknown[]> = ObjectHook<
  (this: PluginContext, ...parameters: Arguments) => Awaitable<void>,
  { sequential?: boolean }
>

export interface ResolveIdExtraOptions {
  isEntry: boolean
  kind?: ImportKind
  custom?: CustomPluginOptions
  attributes?: Record<string, string>
  ssr?: boolean
  /** Set while dependencies are being discovered for pre-bundling. */
  scan?: boolean
}

export interface LoadExtraOptions {
  /** The same as the id. */
  rawId: string
  attributes: Record<string, string>
  phase: 'evaluation' | 'source'
  ssr?: boolean
}

export interface TransformExtraOptions extends LoadExtraOptions {
  moduleType: ModuleType
  /** In builds, an editor of the code. Return it as the code, and the map comes from it. */
  magicString?: MagicString
  /** In builds, the tree of the code. It is parsed when it is read. */
  ast?: Program
}

export type ChangeEvent = 'create' | 'update' | 'delete'
export type AddonHook = string | ((this: PluginContext, chunk: RenderedChunk) => Awaitable<string>)

export interface FunctionPluginHooks {
  options(this: MinimalPluginContext, options: InputOptions): Awaitable<InputOptions | Nothing>
  onLog(this: MinimalPluginContext, level: BundlerLogLevel, log: RollupLog): boolean | Nothing
  resolveId(
    this: PluginContext,
    source: string,
    importer: string | undefined,
    options: ResolveIdExtraOptions,
  ): Awaitable<ResolveIdResult>
  resolveDynamicImport(this: PluginContext, source: string, importer: string | undefined): Awaitable<ResolveIdResult>
  load(this: PluginContext, id: string, options?: Partial<LoadExtraOptions>): Awaitable<LoadResult>
  transform(
    this: TransformPluginContext,
    code: string,
    id: string,
    options?: Partial<TransformExtraOptions> & { moduleType: ModuleType },
  ): Awaitable<TransformResult>
  outputOptions(this: MinimalPluginContext, options: OutputOptions): OutputOptions | Nothing
  renderChunk(
    this: PluginContext,
    code: string,
    chunk: RenderedChunk,
    options: NormalizedOutputOptions,
    meta: { chunks: Record<string, RenderedChunk>; magicString?: MagicString },
  ): Awaitable<string | MagicString | { code: string | MagicString; map?: SourceMapInput } | Nothing>
  augmentChunkHash(this: PluginContext, chunk: RenderedChunk): Awaitable<string | Nothing>
  resolveFileUrl(
    this: PluginContext,
    file: Record<'chunkId' | 'fileName' | 'format' | 'moduleId' | 'referenceId' | 'relativePath', string>,
  ): string | Nothing
  resolveImportMeta(
    this: PluginContext,
    property: string | null,
    place: Record<'chunkId' | 'format' | 'moduleId', string>,
  ): string | Nothing
  generateBundle(
    this: PluginContext,
    options: NormalizedOutputOptions,
    bundle: OutputBundle,
    isWrite: boolean,
  ): Awaitable<void>
}

type Plain = FunctionPluginHooks

export interface PluginHooks {
  options: ObjectHook<Plain['options']>
  onLog: ObjectHook<Plain['onLog']>
  buildStart: Parallel<[options: NormalizedInputOptions]>
  resolveId: Filtered<Plain['resolveId'], 'id'>
  resolveDynamicImport: ObjectHook<Plain['resolveDynamicImport']>
  load: Filtered<Plain['load'], 'id'>
  transform: Filtered<Plain['transform'], keyof HookFilter>
  moduleParsed: Parallel<[info: ModuleInfo]>
  buildEnd: Parallel<[error?: Error]>
  watchChange: Parallel<[id: string, change: { event: ChangeEvent }]>
  closeWatcher: Parallel<[]>

  outputOptions: ObjectHook<Plain['outputOptions']>
  renderStart: Parallel<[output: NormalizedOutputOptions, input: NormalizedInputOptions]>
  banner: ObjectHook<AddonHook>
  intro: ObjectHook<AddonHook>
  outro: ObjectHook<AddonHook>
  footer: ObjectHook<AddonHook>
  resolveFileUrl: ObjectHook<Plain['resolveFileUrl']>
  resolveImportMeta: ObjectHook<Plain['resolveImportMeta']>
  renderChunk: Filtered<Plain['renderChunk'], 'code'>
  augmentChunkHash: ObjectHook<Plain['augmentChunkHash']>
  renderError: Parallel<[error: Error]>
  generateBundle: ObjectHook<Plain['generateBundle']>
  writeBundle: Parallel<[options: NormalizedOutputOptions, bundle: OutputBundle]>
  closeBundle: Parallel<[error?: Error]>
}

/** A plugin with only the hooks that the bundler calls. */
// oxlint-disable-next-line no-explicit-any -- other plugins read `api` without knowing its type
export interface BundlerPlugin<Api = any> extends Partial<PluginHooks> {
  name: string
  version?: string
  meta?: { packageName?: string; version?: string; description?: string }
  api?: Api
}

export type BundlerPluginOption = Awaitable<BundlerPlugin | { name: string } | false | Nothing | BundlerPluginOption[]>
export type RolldownPluginOption = BundlerPluginOption
export type InputPluginOption = BundlerPluginOption
