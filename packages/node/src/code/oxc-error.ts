import { type Diagnostic, formatDiagnostic } from '../log/errors.ts'

export interface ErrorLabel {
  message: string | null
  start: number
  end: number
}

/** How `parse` and `minify` list what is wrong with their input. */
export interface OxcError {
  severity: 'Error' | 'Warning'
  message: string
  labels: ErrorLabel[]
  helpMessage: string | null
  codeframe: string | null
}

export function toOxcError(diagnostic: Diagnostic, labels: ErrorLabel[] = []): OxcError {
  return {
    severity: diagnostic.severity === 'error' ? 'Error' : 'Warning',
    message: diagnostic.message,
    labels,
    helpMessage: diagnostic.help ?? null,
    codeframe: formatDiagnostic(diagnostic),
  }
}
