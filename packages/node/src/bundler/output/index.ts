// One output of a build, from its options to its files.
import { outputAddon, type Plan } from '../../addon/output.ts'
import { toError } from '../../plugin/context.ts'
import { runParallel } from '../../plugin/hooks.ts'
import type { Build } from '../scan/build.ts'
import { assembleBundle, findOmitted, runGenerateBundle } from './bundle.ts'
import { type Linked, nameChunks } from './chunks.ts'
import { chunkGroups } from './groups.ts'
import { hashChunks } from './hash.ts'
import { finishMaps, outputFolder, relateSources } from './maps.ts'
import { compileOptions, lowersChunks } from './minify.ts'
import { type ResolvedOutput, resolveOutputOptions } from './options.ts'
import { renderChunks } from './render.ts'
import type { OutputRun } from './run.ts'
import { type Phase, sessions } from './session.ts'
import { ChunkStore } from './store.ts'
import { addLastText, minifyChunks, runRenderChunk } from './transform.ts'
import type { NormalizedOutputOptions, OutputBundle, OutputOptions, RolldownOutput } from './types.ts'
import { writeFiles } from './write/files.ts'
import { WriteTransaction } from './write/transaction.ts'

const queues = new WeakMap<Build, Promise<unknown>>()

/** Outputs of one build take turns, since plugins keep state for the output in hand. */
export function renderOutput(build: Build, given: OutputOptions, isWrite: boolean): Promise<RolldownOutput> {
  const result = (queues.get(build) ?? Promise.resolve()).then(async () => {
    const output = await resolveOutputOptions(build, given)
    const bundle = await generate(build, output, isWrite)
    if (isWrite) await write(build, output, bundle)
    const rank = (file: OutputBundle[string]) => (file.type === 'asset' ? 2 : file.isEntry ? 0 : 1)
    return { output: Object.values(bundle).sort((left, right) => rank(left) - rank(right)) } as RolldownOutput
  })
  queues.set(
    build,
    result.catch(() => {}),
  )
  return result
}

function enter(build: Build, phase: Phase): void {
  if (build.environment) sessions.get(build.environment)?.onPhase(phase, build)
}

async function generate(build: Build, output: ResolvedOutput, isWrite: boolean): Promise<OutputBundle> {
  const { options, plugins } = output
  const files = build.files.startOutput(options)
  const compile = compileOptions(build, output)
  enter(build, 'scan')
  await build.scan(compile)
  build.files.placeScanned()
  try {
    enter(build, 'link')
    await runParallel('renderStart', plugins, (plugin) => build.call(plugin, 'renderStart', [options, build.options]))
    const linked = await link(build, options, compile)
    const named = nameChunks(build, files, linked)
    const store = new ChunkStore(linked.native)
    const run: OutputRun = { build, options, plugins, files, store, omitted: new Map(), ...linked, ...named }

    enter(build, 'render')
    findOmitted(run)
    await renderChunks(run)
    await runRenderChunk(run)
    if (!compile.minify || lowersChunks(output)) {
      enter(build, 'minify')
      await minifyChunks(run)
    }
    await addLastText(run)

    enter(build, 'hash')
    if (options.sourcemap) relateSources(run)
    const hashed = await hashChunks(run)
    const chunks = assembleBundle(run, hashed, options.sourcemap ? finishMaps(run, hashed) : [])
    options.shareModules?.({ files: chunks.map((chunk) => chunk.fileName), modules: linked.native.sharedModules() })

    enter(build, 'generate')
    await runGenerateBundle(run, chunks, isWrite)
    return files.bundle
  } catch (thrown) {
    const error = toError(thrown)
    await runParallel('renderError', plugins, (plugin) => build.call(plugin, 'renderError', [error]))
    throw error
  }
}

async function link(build: Build, options: NormalizedOutputOptions, compile: object): Promise<Linked> {
  const native = new (outputAddon().Output)(build.native)
  const ids = build.moduleIds()
  const linkOptions = {
    compile: { ...compile, ...build.compileOptions },
    // A plugin turns the finished ES chunks into SystemJS.
    format: options.format === 'system' ? 'es' : options.format,
    node: build.options.platform === 'node' && options.polyfillRequire !== false,
    inlineDynamicImports: options.inlineDynamicImports,
    preserveModules: options.preserveModules,
    minifyInternalExports: options.minifyInternalExports,
    shimMissingExports: build.options.shimMissingExports,
    shareModules: Boolean(options.shareModules),
    exports: options.exports,
    groups: await chunkGroups(build, options, ids, native.externalModules()),
  }
  const plan: Plan = JSON.parse(await native.link(JSON.stringify(linkOptions)))
  build.report(plan.diagnostics)
  return { native, plan, ids }
}

async function write(build: Build, { options, plugins }: ResolvedOutput, bundle: OutputBundle): Promise<void> {
  enter(build, 'write')
  const shared = build.environment ? sessions.get(build.environment)?.transaction : undefined
  const transaction = shared ?? new WriteTransaction()
  const folder = outputFolder(build.options.cwd, options)
  try {
    if (options.cleanDir && options.dir) transaction.prepare(folder, { empty: true, protect: [build.options.cwd] })
    await transaction.write(folder, (destination) => writeFiles(bundle, destination))
    await runParallel('writeBundle', plugins, (plugin) => build.call(plugin, 'writeBundle', [options, bundle]))
    if (!shared) transaction.commit()
  } catch (error) {
    if (!shared) transaction.rollBack()
    throw error
  }
}
