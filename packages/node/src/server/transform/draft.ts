// A module as it is before import analysis, with where its imports lead. A pack is made from that, so the finished
// code is written only if something reads it.
import { analyzeModule, type PackedText } from '../../addon/dev.ts'
import { errorFromDiagnostic } from '../../log/errors.ts'
import { rewriteImports } from '../../plugins/dev/import-rewriting.ts'
import type { Link } from '../../plugins/dev/import-targets.ts'
import type { DevEnvironment } from '../environment.ts'
import type { EnvironmentModuleNode as Node } from '../graph/node.ts'
import type { TransformResult } from '../types.ts'
import { lazyResult, type MakeMap } from './lazy-result.ts'

/** What stays the same when the modules that it imports are updated. All of its imports are static. */
export interface DraftText {
  code(): string
  specifiers: string[]
  /** The draft as a function, once it is known. `null` if it cannot be one. */
  packed?: PackedText | null
  /** Whether a default import of CommonJS is always `module.exports`, once that is known. */
  likeNode?: boolean
}

export interface Draft {
  text: DraftText
  /** One for each specifier, but for those that stay as they are written. */
  links: (Link | undefined)[]
}

export function resultOfDraft(
  environment: DevEnvironment,
  node: Node,
  draft: Draft,
  makeMap: MakeMap,
): TransformResult {
  return lazyResult(() => finishedCode(environment, node, draft), makeMap, draft)
}

export function linksBySpecifier({ text, links }: Draft): Map<string, Link | undefined> {
  return new Map(text.specifiers.map((specifier, index) => [specifier, links[index]]))
}

function finishedCode(environment: DevEnvironment, { id, url }: Node, draft: Draft): string {
  const code = draft.text.code()
  const outcome = analyzeModule(id!, code)
  if ('Err' in outcome) throw errorFromDiagnostic(outcome.Err)
  const known = linksBySpecifier(draft)
  const links = outcome.Ok.imports.map(([, specifier]) => known.get(specifier!))
  return rewriteImports(environment, { id: id!, url, code, analysis: outcome.Ok, links })
}
