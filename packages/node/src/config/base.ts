import { colors } from '../log/colors.ts'
import { codedError } from '../log/errors.ts'
import type { Logger } from '../log/logger.ts'
import { isExternalUrl } from '../paths/urls.ts'

export interface BaseUse {
  isBuild: boolean
  isSsrBuild: boolean
}

/** Only a client build can be relative or name another origin; a server knows its own. */
export function resolveBase(base = '/', { isBuild, isSsrBuild }: BaseUse, logger: Logger): string {
  if (typeof base !== 'string')
    throw codedError('INVALID_OPTION', `"base" has to be a string such as "/app/", not ${String(base)}.`)
  const warn = (message: string) => logger.warn(colors.yellow(`(!) ${message}`))
  if (base === '' || base === './') return isBuild && !isSsrBuild ? './' : '/'
  if (base.startsWith('.')) {
    warn(`invalid "base" option: "${base}". Use a path that starts with a slash, a full URL, "./" or "".`)
    return '/'
  }
  if (isExternalUrl(base) && isBuild) return base
  if (!isExternalUrl(base) && !base.startsWith('/')) warn('"base" option should start with a slash.')
  const { pathname } = new URL(base, 'http://localhost')
  return pathname.startsWith('/') ? pathname : `/${pathname}`
}
