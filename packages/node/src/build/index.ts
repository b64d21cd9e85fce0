import type { InlineConfig } from '../config/types.ts'
import { type BuildResult, createBuilder } from './builder.ts'

export { createBuilder, type ViteBuilder } from './builder.ts'

export async function build(inlineConfig: InlineConfig = {}): Promise<BuildResult> {
  const builder = await createBuilder(inlineConfig, true)
  return builder.build(Object.values(builder.environments)[0])
}
