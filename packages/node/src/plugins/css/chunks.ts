import type { ChunkEdit } from '../../bundler/output/chunk-hooks.ts'
import { renderedExports, renderedIds } from '../../bundler/output/modules.ts'
import type { NormalizedOutputOptions, RenderedChunk } from '../../bundler/output/types.ts'
import { buildOf } from '../../bundler/scan/contexts.ts'
import { nativeStyles } from '../../bundler/scan/styles.ts'
import type { JoinedSheet } from '../../css/locate.ts'
import { CSS_BUNDLE_NAME, cssBundleName } from '../../css/options.ts'
import { isModuleRequest } from '../../css/requests.ts'
import { cleanUrl } from '../../paths/index.ts'
import type { PluginContext } from '../../plugin/types.ts'
import { type Cascade, type Chunks, inRunningOrder, planCascade, setCascadeOrder } from './cascade.ts'
import { chunkSheetNames, SheetFiles, sheetName } from './files.ts'
import { styleState } from './state.ts'

export function joinedSheet(context: PluginContext, id: string, code: string): JoinedSheet {
  return { id, code, files: [cleanUrl(id), ...(styleState(context).deps.get(id) ?? [])] }
}

function onlyImports(code?: string | null): boolean {
  return code?.replace(/\bimport\s*(["'])[^"']*\1|\/\*[^]*?\*\/|\/\/.*|[\s;]/g, '') === ''
}

/** The CSS of one output. */
export class ChunkStyles {
  readonly #context: PluginContext
  readonly #options: NormalizedOutputOptions
  readonly #files: SheetFiles
  readonly #state: ReturnType<typeof styleState>
  readonly #native: Map<string, string>
  /** With `cssCodeSplit` off, each chunk's sheets wait here for the one file. */
  readonly #gathered = new Map<RenderedChunk, JoinedSheet[]>()
  readonly #fileOfSheet = new Map<string, string>()
  #cascade?: Cascade
  #chunks: Chunks = {}
  #homes?: Map<string, RenderedChunk>

  constructor(context: PluginContext, options: NormalizedOutputOptions) {
    this.#context = context
    this.#options = options
    this.#files = new SheetFiles(context, options)
    this.#state = styleState(context)
    this.#native = nativeStyles(context)
  }

  holdsOnlyStyles(chunk: RenderedChunk): boolean {
    const isPlainSheet = (id: string) => this.#cssOf(id) !== undefined && !isModuleRequest(id)
    // The target of an `import()` is listed even if it only imports.
    const isEmptyFacade = (id: string) =>
      id === chunk.facadeModuleId && !chunk.isEntry && onlyImports(this.#context.getModuleInfo(id)?.code)
    const { exports, moduleIds } = chunk
    if (exports.length > 0 || !this.#linksFiles(chunk)) return false
    return moduleIds.some(isPlainSheet) && moduleIds.every((id) => isPlainSheet(id) || isEmptyFacade(id))
  }

  async render(chunk: RenderedChunk, chunks: Chunks): Promise<ChunkEdit> {
    this.#chunks = chunks
    const { config } = this.#context.environment
    const { urlImports } = this.#state
    const edit: ChunkEdit = {}
    const sheets: JoinedSheet[] = []
    const work: Promise<unknown>[] = []
    // Plugins add to `modules` and delete from it to change a chunk's styles.
    for (const id of renderedIds(chunk)) {
      const urlImport = urlImports.get(id)
      const css = this.#cssOf(urlImport?.sheetId ?? id)
      if (css === undefined) continue
      if (urlImport) {
        const sheet = joinedSheet(this.#context, urlImport.sheetId, css)
        work.push(this.#files.emitForUrl(chunk, sheet).then((url) => ((edit.markers ??= {})[urlImport.marker] = url)))
      } else if (!id.includes('transform-only') && this.#isWanted(id)) {
        sheets.push(joinedSheet(this.#context, id, css))
      }
    }

    const isEmpty = sheets.every(({ code }) => code === '') && !(chunk.isEntry && this.holdsOnlyStyles(chunk))
    if (!config.build.cssCodeSplit) {
      this.#gathered.set(chunk, sheets)
    } else if (!isEmpty && this.#linksFiles(chunk)) {
      work.push(this.#emitFiles(chunk, sheets))
    } else if (!isEmpty && config.consumer === 'client') {
      work.push(this.#files.injection(sheets, chunk).then((intro) => (edit.intro = intro)))
    }
    const order = config.build.cssCodeSplit && this.#plan().orders.get(chunk)
    if (order) setCascadeOrder(chunk, () => order.flatMap((id) => this.#fileOfSheet.get(id) ?? []))
    await Promise.all(work)
    return edit
  }

  async emitSingleSheet(): Promise<void> {
    const { config } = this.#context.environment
    if (config.build.cssCodeSplit || config.isOutputOptionsForLegacyChunks?.(this.#options)) return
    const all = Object.values(this.#chunks)
    const entries = all.filter((chunk) => chunk.isEntry)
    const chunks = new Set([...inRunningOrder(this.#chunks, entries, true), ...all])
    let sheets = [...chunks].flatMap((chunk) => this.#gathered.get(chunk) ?? [])
    // Where pages disagree on an order, the first one has its way.
    for (const order of [...this.#plan().orders.values()].toReversed()) {
      const byId = new Map(sheets.map((sheet) => [sheet.id, sheet]))
      const sorted = new Set(order.flatMap((id) => byId.get(id) ?? []))
      const next = sorted.values()
      sheets = sheets.map((sheet) => (sorted.has(sheet) ? next.next().value! : sheet))
    }
    if (sheets.every(({ code }) => code === '')) return
    await this.#files.emit(sheets, { name: cssBundleName(config), originalFileName: CSS_BUNDLE_NAME })
  }

  async #emitFiles(chunk: RenderedChunk, sheets: JoinedSheet[]): Promise<void> {
    const names = chunkSheetNames(this.#context.environment.config.root, chunk)
    // A name without a hash may be written into some template, which would then miss a second file.
    const cuts = this.#files.isHashed(names) ? this.#plan().cuts : undefined
    const parts: JoinedSheet[][] = []
    for (const sheet of sheets) {
      if (parts.length === 0 || cuts?.has(sheet.id)) parts.push([])
      parts.at(-1)!.push(sheet)
    }
    // The largest part keeps the chunk's name.
    const sizes = parts.map((part) => part.reduce((size, { code }) => size + code.length, 0))
    const namesOf = (index: number) =>
      index === sizes.indexOf(Math.max(...sizes)) ? names : { name: sheetName(parts[index][0].id) }
    const fileNames = await Promise.all(parts.map((part, index) => this.#files.emit(part, namesOf(index), chunk)))
    for (const [index, fileName] of fileNames.entries()) {
      chunk.viteMetadata!.importedCss.add(fileName)
      for (const { id } of parts[index]) this.#fileOfSheet.set(id, fileName)
    }
  }

  #plan(): Cascade {
    if (this.#cascade) return this.#cascade
    const applies = (id: string) => Boolean(this.#cssOf(id)) && !id.includes('transform-only')
    const sheets = new Map(Object.values(this.#chunks).map((chunk) => [chunk, chunk.moduleIds.filter(applies)]))
    if ([...sheets.values()].every((ids) => ids.length === 0))
      return (this.#cascade = { cuts: new Set(), orders: new Map() })
    return (this.#cascade = planCascade({
      chunks: this.#chunks,
      sheetsOf: (chunk) => sheets.get(chunk)!,
      importsOf: (id) => this.#context.getModuleInfo(id)?.importedIds ?? [],
    }))
  }

  /** A plugin may give `vite:css-post` new CSS for a module at any time, and that replaces the scan's. */
  #cssOf(id: string): string | undefined {
    return this.#state.sheets.get(id) ?? this.#native.get(id)
  }

  /** In other formats, and for old browsers, nothing would load a file, so the chunk adds a `<style>`. */
  #linksFiles(chunk: RenderedChunk): boolean {
    const { config } = this.#context.environment
    const { format } = this.#options
    // plugin-legacy marks its output only in a later hook, so the name has to tell.
    const isLegacy = chunk.fileName.includes('-legacy') && Boolean(config.isOutputOptionsForLegacyChunks)
    return config.isWorker || ((format === 'es' || format === 'cjs') && !isLegacy)
  }

  /** Applies `cssScopeTo`: the styles of a component go only where the component is used. */
  #isWanted(id: string): boolean {
    const scope = buildOf(this.#context)?.modules.givenMeta(id)?.vite?.cssScopeTo
    if (!scope) return true
    const [owner, exportName] = scope
    this.#homes ??= new Map(Object.values(this.#chunks).flatMap((it) => it.moduleIds.map((module) => [module, it])))
    const home = this.#homes.get(owner)
    const exports = home && renderedExports(home, owner)
    return exports !== undefined && (exportName === undefined || exports.includes(exportName))
  }
}
