import { stripVTControlCharacters } from 'node:util'
import type { ErrorPayload } from '../../../../types/hmrPayload.js'
import { colors } from '../log/colors.ts'
import { buildErrorMessage, type CodedError, codedError, stackFrames } from '../log/errors.ts'
import type { DevEnvironment } from './environment.ts'

/** No plugin and no file gave a module for the URL. */
export const NOT_LOADED_CODE = 'ERR_LOAD_URL'
export const PUBLIC_FILE_CODE = 'ERR_LOAD_PUBLIC_URL'
const CLOSED_CODE = 'ERR_CLOSED_SERVER'
/** Codes that only say that the answer is no longer wanted. */
export const OUTDATED_CODES = new Set([CLOSED_CODE, 'ERR_OUTDATED_OPTIMIZED_DEP'])

export function closedError(): CodedError {
  return codedError(CLOSED_CODE, 'The server is being restarted or closed. Request is outdated')
}

function codeOf({ code, plugin }: CodedError): string | undefined {
  return typeof code === 'string' ? code : plugin && 'PLUGIN_ERROR'
}

/** An error as the overlay receives it. */
export function describeError(error: CodedError & { pluginCode?: unknown }): ErrorPayload['err'] {
  return {
    message: stripVTControlCharacters(String(error.message)),
    stack: stripVTControlCharacters(stackFrames(error.stack)),
    code: codeOf(error),
    id: error.id,
    loc: error.loc,
    frame: stripVTControlCharacters(error.frame ?? ''),
    plugin: error.plugin,
    pluginCode: error.pluginCode?.toString(),
  }
}

/** Shows an error in the terminal and in the overlay. */
export function reportError(environment: DevEnvironment, error: CodedError): void {
  const code = codeOf(error)
  const lines = [colors.red(`Internal server error: ${error.message}`), ...(code ? [`  Code: ${code}`] : [])]
  const message = buildErrorMessage(error, lines)
  environment.getTopLevelConfig().logger.error(message, { clear: true, timestamp: true, error })
  environment.hot.send({ type: 'error', err: describeError(error) })
}
