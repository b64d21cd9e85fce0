// A worker is a build of its own, whose files join the output of the build that starts it.
import { createHash } from 'node:crypto'
import path from 'node:path'
import type { BundleSettings } from '../../bundler/index.ts'
import { contentOf } from '../../bundler/output/store.ts'
import type { OutputAsset, OutputBundle, OutputChunk, OutputOptions } from '../../bundler/output/types.ts'
import type { Environment } from '../../config/environment.ts'
import { colors } from '../../log/colors.ts'
import { codedError } from '../../log/errors.ts'
import { relativePath, shortPath } from '../../paths/index.ts'
import type { PluginContext } from '../../plugin/types.ts'

interface WorkerBundle {
  entry: OutputChunk
  /** Its other chunks, assets, maps and workers. */
  rest: (OutputChunk | OutputAsset)[]
  watchFiles: string[]
}

interface KnownWorker {
  building: Promise<WorkerBundle>
  built?: WorkerBundle
  /** Of the entry's file, once a URL was asked for. */
  referenceId?: string
  isInlined?: boolean
}

// For each build and not for the app: two workers that wait for each other's bundle would never end.
const workers = new WeakMap<Environment, Map<string, KnownWorker>>()

export function forgetWorkers(environment: Environment): void {
  workers.delete(environment)
}

export async function bundleWorker(context: PluginContext, file: string, isInlined = false): Promise<WorkerBundle> {
  const { environment } = context
  const known = workers.get(environment) ?? new Map<string, KnownWorker>()
  workers.set(environment, known)
  if (!known.has(file)) known.set(file, { building: build(environment, file) })
  const worker = known.get(file)!
  worker.isInlined ||= isInlined
  // Also before the build, so that mending a worker that failed starts the next one.
  context.addWatchFile(file)
  worker.built = await worker.building
  for (const watched of worker.built.watchFiles) context.addWatchFile(watched)
  return worker.built
}

/** Emits the worker's entry, and gives its reference. */
export async function referToWorker(context: PluginContext, file: string): Promise<string> {
  const { entry } = await bundleWorker(context, file)
  const worker = workers.get(context.environment)!.get(file)!
  return (worker.referenceId ??= context.emitFile({ type: 'asset', fileName: entry.fileName, source: entry.code }))
}

/** The workers that have a file of their own, for the manifest. */
export function workerEntries(environment: Environment): { file: string; fileName: string; name: string }[] {
  return [...(workers.get(environment) ?? [])].flatMap(([file, { built, referenceId }]) =>
    built && referenceId ? [{ file, fileName: built.entry.fileName, name: built.entry.name }] : [],
  )
}

/** Adds the files that the started workers need, and takes out a worker that only unused code named. */
export function emitWorkerFiles(context: PluginContext, bundle: OutputBundle): void {
  const known = workers.get(context.environment)
  if (!known) return
  const chunks = Object.values(bundle).filter((file) => file.type === 'chunk')
  const named = new Set(chunks.flatMap((chunk) => [...(chunk.viteMetadata?.importedAssets ?? [])]))
  const needed: WorkerBundle['rest'] = []
  for (const file of [...known.keys()].sort()) {
    const { built, referenceId, isInlined } = known.get(file)!
    if (!built) continue
    const isNamed = named.has(built.entry.fileName)
    if (referenceId && !isNamed) delete bundle[built.entry.fileName]
    if (isNamed || isInlined) needed.push(...built.rest)
  }
  for (const file of needed) {
    const { fileName } = file
    const present = bundle[fileName]
    if (!present) {
      context.emitFile({ type: 'asset', fileName, source: contentOf(file) })
    } else if (!Buffer.from(contentOf(present)).equals(Buffer.from(contentOf(file)))) {
      const advice = 'Put [hash] in the file names of `worker.rolldownOptions.output`.'
      context.environment.logger.warnOnce(
        colors.yellow(`A worker's "${fileName}" is left out: the name is taken. ${advice}`),
      )
    }
  }
}

/** Each worker has a cache of its own, since a build drops from its cache what it did not use. */
function cacheOf({ config }: Environment, file: string): BundleSettings['cache'] {
  if (config.build.cache === false) return
  const key = createHash('sha256')
    .update(`${config.mode}\0${relativePath(config.root, file)}`)
    .digest('hex')
  const directory = path.join(config.cacheDir, 'build')
  return { directory, name: `worker-${key.slice(0, 12)}`, ignoreExisting: config.inlineConfig.forceOptimizeDeps }
}

async function build(parent: Environment, file: string): Promise<WorkerBundle> {
  const { bundleChain, worker, root } = parent.getTopLevelConfig()
  const chain = [...bundleChain, file]
  if (bundleChain.includes(file)) {
    const circle = chain.map((each) => shortPath(each, root)).join(' -> ')
    const advice = "Each needs the other's final name: pass one of the URLs in a message instead."
    throw codedError('CIRCULAR_WORKERS', `Circular worker imports detected: ${circle}. ${advice}`, { id: file })
  }
  const [{ BuildEnvironment }, { minifyOptionsFor, resolveInputOptions }, { createBundle }] = await Promise.all([
    import('../../build/environment.ts'),
    import('../../build/bundler-options.ts'),
    import('../../bundler/index.ts'),
  ])
  const environment = new BuildEnvironment('client', await worker.plugins(chain))
  await environment.init()
  const { output, ...input } = worker.rolldownOptions
  const { assetsDir, sourcemap, target } = environment.config.build
  const format = worker.format
  const outputOptions: OutputOptions = {
    entryFileNames: path.posix.join(assetsDir, '[name]-[hash].js'),
    chunkFileNames: path.posix.join(assetsDir, '[name]-[hash].js'),
    assetFileNames: path.posix.join(assetsDir, '[name]-[hash].[ext]'),
    dir: path.resolve(root, parent.config.build.outDir),
    ...(format === 'iife' && { codeSplitting: false }),
    ...minifyOptionsFor(environment, format),
    ...[output].flat()[0],
    format,
    sourcemap,
  }
  // What the app's `rolldownOptions` say, such as `external`, does not hold for its workers.
  const { cwd, tsconfig, plugins, onLog: report } = resolveInputOptions(environment)
  // The worker plugin gives `import.meta` a value in every format.
  const onLog: typeof report = (level, log, next) => log.code !== 'EMPTY_IMPORT_META' && report?.(level, log, next)
  const transform = { target: target || undefined, ...input.transform }
  const bundle = await createBundle(
    { cwd, tsconfig, ...input, input: file, plugins, onLog, transform, preserveEntrySignatures: false },
    environment,
    { cache: cacheOf(parent, file) },
  )
  try {
    const [entry, ...rest] = (await bundle.generate(outputOptions)).output
    // The bundle's text lives in the engine, which is about to let go of it.
    return { entry: { ...entry }, rest: rest.map((each) => ({ ...each })), watchFiles: bundle.watchFiles }
  } finally {
    await bundle.close()
  }
}
