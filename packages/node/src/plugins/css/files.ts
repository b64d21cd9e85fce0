import path from 'node:path'
import { replaceAssetMarkers } from '../../assets/markers.ts'
import { type BuiltFile, urlExpression, urlInScript, urlInText } from '../../build/urls.ts'
import type { NormalizedOutputOptions, RenderedChunk } from '../../bundler/output/types.ts'
import type { JoinedSheet } from '../../css/locate.ts'
import { finishSheets } from '../../css/minify.ts'
import { cleanUrl, isCSSRequest, relativePath } from '../../paths/index.ts'
import type { PluginContext } from '../../plugin/types.ts'

interface SheetNames {
  name: string
  originalFileName?: string
}

const asCss = (name: string) => `${isCSSRequest(name) ? name.replace(/\.\w+$/, '') : name}.css`

export const sheetName = (id: string): string => asCss(path.posix.basename(cleanUrl(id)).replaceAll('\0', ''))

export function chunkSheetNames(root: string, { name, isEntry, facadeModuleId }: RenderedChunk): SheetNames {
  // The name of a page or script entry may hold its folder, which is not meant for its styles.
  const dropsFolder = isEntry && !(facadeModuleId && isCSSRequest(facadeModuleId))
  const originalFileName = facadeModuleId ? relativePath(root, facadeModuleId.replaceAll('\0', '')) : undefined
  return { name: asCss(dropsFolder ? path.posix.basename(name) : name), originalFileName }
}

/** Gives sheets their final text, and emits it. */
export class SheetFiles {
  readonly #context: PluginContext
  readonly #options: NormalizedOutputOptions
  #lastEmitted: Promise<unknown> = Promise.resolve()

  constructor(context: PluginContext, options: NormalizedOutputOptions) {
    this.#context = context
    this.#options = options
  }

  /** Returns the file's name. Sheets are minified in parallel but emitted in turn, since names may depend on order. */
  emit(sheets: JoinedSheet[], names: SheetNames, chunk?: RenderedChunk): Promise<string> {
    const context = this.#context
    const hostId = this.#expectedPath(names)
    const withUrls = this.#replaceMarkers(sheets, chunk, (file) =>
      urlInText(context.environment, file, hostId, 'css').replace(
        /['()]/g,
        (mark) => `%${mark.charCodeAt(0).toString(16)}`,
      ),
    )
    const emitted = Promise.all([finishSheets(context.environment, withUrls), this.#lastEmitted]).then(([css]) => {
      const source = css === '' || css.endsWith('\n') ? css : `${css}\n`
      return context.getFileName(context.emitFile({ type: 'asset', ...names, source }))
    })
    this.#lastEmitted = emitted.catch(() => {})
    return emitted
  }

  /** Returns the expression by which `chunk` refers to the file. */
  async emitForUrl(chunk: RenderedChunk, sheet: JoinedSheet): Promise<string> {
    const file = cleanUrl(sheet.id)
    const originalFileName = relativePath(this.#context.environment.config.root, file)
    const fileName = await this.emit([sheet], { name: sheetName(file), originalFileName }, chunk)
    chunk.viteMetadata!.importedAssets.add(fileName)
    return this.#expression({ type: 'asset', fileName }, chunk)
  }

  /** Statements that add the sheets to the page. */
  async injection(sheets: JoinedSheet[], chunk: RenderedChunk): Promise<string> {
    const code = JSON.stringify(await finishSheets(this.#context.environment, sheets))
    const [text] = this.#replaceMarkers(
      [{ ...sheets[0], code }],
      chunk,
      (file) => `"+${this.#expression(file, chunk)}+"`,
    )
    return (
      `var __vite_style__=document.createElement("style");__vite_style__.textContent=${text.code};` +
      'document.head.appendChild(__vite_style__);'
    )
  }

  isHashed(names: SheetNames): boolean {
    return this.#pattern(names).includes('[hash')
  }

  #expression(file: BuiltFile, chunk: RenderedChunk): string {
    return urlExpression(urlInScript(this.#context.environment, file, chunk.fileName, this.#options.format))
  }

  #replaceMarkers(sheets: JoinedSheet[], chunk: RenderedChunk | undefined, render: (file: BuiltFile) => string) {
    return sheets.map((sheet) => {
      const code = replaceAssetMarkers(sheet.code, this.#context, (file) => {
        if (file.type === 'asset') chunk?.viteMetadata!.importedAssets.add(file.fileName)
        return render(file)
      })
      return { ...sheet, code }
    })
  }

  /** The file's name depends on its text, and relative URLs in the text on its folder. The pattern tells that much. */
  #expectedPath(names: SheetNames): string {
    const filled = this.#pattern(names).replaceAll('[name]', names.name.slice(0, -'.css'.length))
    return path.posix.join(path.posix.dirname(filled.replaceAll('[ext]', 'css')), path.posix.basename(names.name))
  }

  #pattern({ name, originalFileName }: SheetNames): string {
    const { assetFileNames } = this.#options
    if (typeof assetFileNames === 'string') return assetFileNames
    const originalFileNames = originalFileName ? [originalFileName] : []
    return assetFileNames({ type: 'asset', name, names: [name], originalFileName, originalFileNames, source: '' })
  }
}
