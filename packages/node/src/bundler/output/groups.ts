// Turns `manualChunks` and `codeSplitting.groups` into lists of modules for the linker.
import { codedError } from '../../log/errors.ts'
import type { Build } from '../scan/build.ts'
import type { ChunkingContext, CodeSplittingGroup, NormalizedOutputOptions } from './types.ts'

/** `vivace_bundle::options::ChunkGroup`. */
interface ChunkGroup {
  name: string
  modules: number[]
  withoutDependencies?: boolean
  initialOnly?: boolean
  minSize?: number
  maxSize?: number
  minShareCount?: number
}

export async function chunkGroups(
  build: Build,
  options: NormalizedOutputOptions,
  ids: string[],
  externals: number[],
): Promise<ChunkGroup[]> {
  const { groups: given, ...limits } = typeof options.codeSplitting === 'object' ? options.codeSplitting : {}
  const { manualChunks } = options
  if (!given && !manualChunks) return []
  if (options.inlineDynamicImports || options.preserveModules) {
    const cause = options.preserveModules ? '"output.preserveModules"' : 'an output of one file'
    build.log('warn', {
      code: 'INVALID_OPTION',
      message: `Manual chunks are ignored, since they cannot go with ${cause}.`,
    })
    return []
  }
  if (given && manualChunks) {
    build.log('warn', {
      code: 'INVALID_OPTION',
      message: '"output.manualChunks" is ignored beside "codeSplitting.groups".',
    })
  }
  const groups = given ?? [
    { name: typeof manualChunks === 'function' ? manualChunks : await byList(build, manualChunks!) },
  ]
  const external = new Set(externals)
  // Indexes follow the timing of the scan, and callbacks may keep state.
  const modules = [...ids.keys()].filter((index) => !external.has(index)).sort((a, b) => (ids[a] < ids[b] ? -1 : 1))
  const context: ChunkingContext = {
    getModuleInfo: (id) => build.getModuleInfo(id),
    getModuleIds: () => modules.map((index) => ids[index]).values(),
  }
  return groups
    .toSorted((left, right) => (right.priority ?? 0) - (left.priority ?? 0))
    .flatMap((group) => fillGroup({ ...limits, ...group }, modules, ids, context))
}

function fillGroup(
  group: CodeSplittingGroup,
  modules: number[],
  ids: string[],
  context: ChunkingContext,
): ChunkGroup[] {
  const { test, minModuleSize = 0, maxModuleSize = Infinity } = group
  const pattern = typeof test === 'string' ? new RegExp(test) : test
  const matches = (id: string) => (typeof pattern === 'function' ? pattern(id) : !pattern || id.search(pattern) >= 0)
  const fits = (id: string) => {
    if (minModuleSize === 0 && maxModuleSize === Infinity) return true
    const size = context.getModuleInfo(id)?.code?.length ?? 0
    return size >= minModuleSize && size <= maxModuleSize
  }
  const members = new Map<string, number[]>()
  for (const index of modules) {
    const id = ids[index]
    if (!matches(id) || !fits(id)) continue
    const name = typeof group.name === 'function' ? group.name(id, context) : group.name
    if (!name || typeof name !== 'string') continue
    if (!members.get(name)?.push(index)) members.set(name, [index])
  }
  const whole = (size: number | undefined) => (Number.isFinite(size) ? Math.max(Math.round(size!), 0) : undefined)
  return [...members].map(([name, indexes]) => ({
    name,
    modules: indexes,
    withoutDependencies: group.includeDependenciesRecursively === false,
    initialOnly: group.tags?.includes('$initial'),
    minSize: whole(group.minSize),
    maxSize: whole(group.maxSize),
    minShareCount: whole(group.minShareCount),
  }))
}

/** The object form names modules as an import in the project's root would. */
async function byList(build: Build, lists: Record<string, string[]>): Promise<(id: string) => string | undefined> {
  const context = build.contextFor({ name: 'manualChunks' })
  const names = new Map<string, string>()
  for (const [name, specifiers] of Object.entries(lists)) {
    for (const specifier of specifiers) {
      const resolved = await context.resolve(specifier)
      if (!resolved) {
        const message = `Could not resolve "${specifier}", which "output.manualChunks.${name}" lists.`
        throw codedError('UNRESOLVED_ENTRY', `${message} Install it, or take it off the list.`)
      }
      if (!names.has(resolved.id)) names.set(resolved.id, name)
    }
  }
  return (id) => names.get(id)
}
