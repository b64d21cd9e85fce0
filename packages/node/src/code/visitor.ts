import type { Node, Program } from '@oxc-project/types'

type NodeOf<Type> = Node extends infer Each
  ? Each extends { type: infer Own }
    ? Type extends Own
      ? Each
      : never
    : never
  : never

/** Functions by node type. One named `Type:exit` is called after the node's children. */
export type VisitorObject = { [Type in Node['type']]?: (node: NodeOf<Type>) => void } & {
  [Type in Node['type'] as `${Type}:exit`]?: (node: NodeOf<Type>) => void
}

/** Walks an ESTree, depth first and in the order of the source. */
export class Visitor {
  readonly #handlers: Record<string, ((node: object) => void) | undefined>

  constructor(handlers: VisitorObject) {
    this.#handlers = { ...handlers } as Record<string, (node: object) => void>
  }

  visit(program: Program): void {
    this.#walk(program)
  }

  #walk(value: unknown): void {
    if (Array.isArray(value)) return value.forEach((element) => this.#walk(element))
    const node = value as Record<string, unknown> | null
    if (typeof node !== 'object' || typeof node?.type !== 'string') return
    const { type } = node
    this.#handlers[type]?.(node)
    for (const key in node) if (key !== 'parent' && key !== 'hashbang') this.#walk(node[key])
    this.#handlers[`${type}:exit`]?.(node)
  }
}
