import type { Build } from '../scan/build.ts'
import type { WriteTransaction } from './write/transaction.ts'

export type Phase = 'scan' | 'link' | 'render' | 'minify' | 'hash' | 'generate' | 'write'

/** What a caller shares with all outputs of the build of one environment. */
export interface OutputSession {
  /** The caller commits it, so that a failure in any output or hook undoes them all. */
  transaction: WriteTransaction
  onPhase(phase: Phase, build: Build): void
}

export const sessions = new WeakMap<object, OutputSession>()
