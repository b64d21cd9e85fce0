// In dev, sheets apply in the order of their imports. Linking one file per chunk would put all of a shared chunk's
// sheets first, so a chunk's CSS is cut wherever another chunk's has to come in between.
import type { ChunkMetadata, RenderedChunk } from '../../bundler/output/types.ts'

export type Chunks = Record<string, RenderedChunk>

export interface Cascade {
  /** The sheets that begin a further file of their chunk. */
  cuts: Set<string>
  /** The sheets in the order of dev, for each entry or lazy chunk whose files would be linked in another. */
  orders: Map<RenderedChunk, string[]>
}

interface Graph {
  chunks: Chunks
  sheetsOf(chunk: RenderedChunk): string[]
  importsOf(id: string): string[]
}

/** Plans for the pages of the build. Whoever links the files of other entries expects one for each chunk. */
export function planCascade(graph: Graph): Cascade {
  const cascade: Cascade = { cuts: new Set(), orders: new Map() }
  for (const [start, loaded] of startsOfPages(graph.chunks)) {
    const fresh = inRunningOrder(graph.chunks, [start]).filter((chunk) => !loaded.has(chunk))
    const styled = fresh.filter((chunk) => graph.sheetsOf(chunk).length > 0)
    if (styled.every((chunk) => chunk === start)) continue
    const linked = styled.flatMap(graph.sheetsOf)
    if (linked.length < 2) continue
    const order = importOrder(graph, start, new Set(linked), loaded)
    if (order.every((id, index) => id === linked[index])) continue
    cascade.orders.set(start, order)
    const previous = new Map(order.map((id, index) => [id, order[index - 1]]))
    for (const sheets of styled.map(graph.sheetsOf)) {
      sheets.forEach((id, index) => index > 0 && previous.get(id) !== sheets[index - 1] && cascade.cuts.add(id))
    }
  }
  return cascade
}

/** Each chunk that a page starts with or imports lazily, with those that are sure to be loaded by then. */
function startsOfPages(chunks: Chunks): Map<RenderedChunk, Set<RenderedChunk>> {
  const starts = new Map<RenderedChunk, Set<RenderedChunk>>()
  for (const page of Object.values(chunks)) {
    if (!page.isEntry || !page.facadeModuleId?.endsWith('.html')) continue
    starts.set(page, new Set())
    const initial = new Set(inRunningOrder(chunks, [page]))
    for (const chunk of inRunningOrder(chunks, [page], true)) {
      if (!chunk.isDynamicEntry || initial.has(chunk)) continue
      const known = starts.get(chunk)
      starts.set(chunk, known ? new Set([...known].filter((each) => initial.has(each))) : initial)
    }
  }
  return starts
}

/** Each root after the chunks that it imports. With `withLazy`, lazy chunks follow all of those. */
export function inRunningOrder(chunks: Chunks, roots: RenderedChunk[], withLazy = false): RenderedChunk[] {
  const named = (names: string[]) => names.flatMap((name) => chunks[name] ?? [])
  const seen = new Set<RenderedChunk>()
  const order: RenderedChunk[] = []
  const queue = [...roots]
  for (const root of queue) {
    for (const chunk of afterImports(root, (each) => named(each.imports), seen)) {
      order.push(chunk)
      if (withLazy) queue.push(...named(chunk.dynamicImports))
    }
  }
  return order
}

const moduleSets = new WeakMap<Set<RenderedChunk>, Set<string>>()

function importOrder(graph: Graph, start: RenderedChunk, sheets: Set<string>, loaded: Set<RenderedChunk>): string[] {
  if (!moduleSets.has(loaded)) moduleSets.set(loaded, new Set([...loaded].flatMap((chunk) => chunk.moduleIds)))
  const ran = moduleSets.get(loaded)!
  const root = start.facadeModuleId ?? start.moduleIds.at(-1) ?? ''
  const reached = afterImports(root, (id) => graph.importsOf(id).filter((each) => !ran.has(each)), new Set())
  // A manual chunk may bring along sheets that nothing here imports.
  const own = new Set(reached.filter((id) => sheets.has(id)))
  return [...[...sheets].filter((id) => !own.has(id)), ...own]
}

/** Iterative, because a chain of imports can outgrow the stack. */
function afterImports<Node>(root: Node, importsOf: (node: Node) => Node[], seen: Set<Node>): Node[] {
  const order: Node[] = []
  const pending = [{ node: root, entered: false }]
  for (let top; (top = pending.pop());) {
    if (top.entered) order.push(top.node)
    if (seen.has(top.node)) continue
    seen.add(top.node)
    pending.push({ node: top.node, entered: true })
    for (const node of importsOf(top.node).toReversed()) pending.push({ node, entered: false })
  }
  return order
}

const fileOrders = new WeakMap<ChunkMetadata, () => string[]>()

/** `files` is called once every sheet has been emitted. */
export function setCascadeOrder(chunk: RenderedChunk, files: () => string[]): void {
  fileOrders.set(chunk.viteMetadata!, files)
}

/** Sorts the style sheets among the files that loading `chunk` needs. Other files keep their places. */
export function inCascadeOrder(chunk: Pick<RenderedChunk, 'viteMetadata'> | undefined, files: string[]): string[] {
  const order = chunk?.viteMetadata && fileOrders.get(chunk.viteMetadata)?.()
  if (!order) return files
  const present = new Set(files)
  const sorted = new Set(order.filter((file) => present.has(file)))
  const next = sorted.values()
  return files.map((file) => (sorted.has(file) ? next.next().value! : file))
}
