// The last argument of `load`, `transform` and `renderChunk`, and the results that are made from it.
import type { Program } from '@oxc-project/types'
import Editor from 'magic-string'
import type { RenderedChunk } from '../bundler/output/types.ts'
import { parseAst } from '../code/parse.ts'
import type { LoadExtraOptions, MagicString, ModuleType, SourceMapInput } from './types.ts'

/** Import attributes and phases are no part of an id, so every module has the same. */
export function loadMeta(id: string, ssr: boolean | undefined): LoadExtraOptions {
  return { rawId: id, attributes: {}, phase: 'evaluation', ssr }
}

/** The getters are on the prototype, so a plugin that spreads the object pays for neither. */
class CodeMeta {
  readonly #code: string
  readonly #type: ModuleType
  #magicString?: MagicString
  #ast?: Program

  constructor(code: string, type: ModuleType) {
    this.#code = code
    this.#type = type
  }

  get magicString(): MagicString {
    return (this.#magicString ??= new Editor(this.#code))
  }

  get ast(): Program {
    const lang = (['jsx', 'ts', 'tsx'] as const).find((type) => type === this.#type) ?? 'js'
    return (this.#ast ??= parseAst(this.#code, { lang }))
  }
}

/** In a build, where the hook may also ask for an editor of the code, or for its tree. */
export function transformMeta(code: string, id: string, moduleType: ModuleType, ssr: boolean | undefined) {
  return Object.assign(new CodeMeta(code, moduleType), { moduleType }, loadMeta(id, ssr))
}

export function chunkMeta(code: string, chunks: Record<string, RenderedChunk>) {
  return Object.assign(new CodeMeta(code, 'js'), { chunks })
}

interface Edited {
  code?: string | MagicString | null
  map?: SourceMapInput
}

const isEditor = (value: unknown): value is MagicString => typeof (value as MagicString)?.generateMap === 'function'

/** A hook's result with its code as text. An editor stands for its text, and for its map unless the hook gave one. */
export function describeResult<Result extends Edited>(
  result: string | MagicString | Result,
): Omit<Partial<Result>, keyof Edited> & { code?: string; map?: SourceMapInput } {
  const described = (typeof result === 'string' || isEditor(result) ? { code: result } : result) as Result
  const { code } = described
  if (code == null || typeof code === 'string') return described as Result & { code?: string }
  const lacksMap = described.map === undefined && isEditor(code) && code.hasChanged()
  return { ...described, code: String(code), map: lacksMap ? code.generateMap({ hires: 'boundary' }) : described.map }
}
